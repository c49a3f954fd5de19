// The C interface of the Yagi parton shower. cbindgen writes this file: see docs/reference/c.md.
//
// Every pointer is null, which is an error, or valid for what it points to. Strings end with a
// zero byte. A handle comes from this library, and serves one thread at a time.

#ifndef YAGI_H
#define YAGI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define YAGI_VERSION "0.2.0"
#define YAGI_VERSION_MAJOR 0
#define YAGI_VERSION_MINOR 2
#define YAGI_VERSION_PATCH 0

// How a call ended. After a negative status, `yagi_last_error` has the reason.
typedef enum YagiStatus {
  // It did what was asked.
  YAGI_STATUS_OK = 0,
  // The generator has made its last event.
  YAGI_STATUS_END = 1,
  // A pointer is null, or another argument makes no sense.
  YAGI_STATUS_BAD_ARGUMENT = -1,
  // An array is too short. Nothing is lost: repeat the call with a longer one.
  YAGI_STATUS_SHORT_BUFFER = -2,
  // The card, or a file that it names, cannot be used.
  YAGI_STATUS_BAD_CARD = -3,
  // This event cannot be read or showered.
  YAGI_STATUS_BAD_EVENT = -4,
  // A fault in Yagi. The handle can only be freed.
  YAGI_STATUS_PANIC = -5,
} YagiStatus;

// A checked run card. Threads may share one, and it can be freed once it has been used.
typedef struct YagiCard YagiCard;

// The events of a card's process or files, showered and matched, as `yagi run` makes them.
typedef struct YagiGenerator YagiGenerator;

// A shower for events that the caller supplies.
typedef struct YagiShower YagiShower;

// A line of an event, as in a Les Houches file but for the mothers. Units are GeV and mm.
typedef struct YagiParticle {
  // The species.
  int32_t pdg;
  // 1 final, 2 resonance, -1 incoming, -9 beam, -2 space-like, 3 documentation.
  int32_t status;
  // The index of the first mother, counted from 0, or -1 for none.
  int32_t mother1;
  // That of the last mother. For a decay it is the same, or -1.
  int32_t mother2;
  // The colour tag, or 0 for none.
  int32_t colour;
  // The anticolour tag, or 0 for none.
  int32_t anticolour;
  // The momentum along x.
  double px;
  // Along y.
  double py;
  // Along z, which is the axis of the beams.
  double pz;
  // The energy.
  double e;
  // The mass.
  double m;
  // The proper lifetime.
  double lifetime;
  // The cosine between spin and momentum, or 9 if unknown.
  double spin;
} YagiParticle;

// An event in an array that the caller owns.
typedef struct YagiEvent {
  // The array.
  struct YagiParticle *particles;
  // How many particles it has room for.
  size_t capacity;
  // How many it holds.
  size_t size;
  // Is set to the capacity that the result needs, also if the array is too short.
  size_t needed;
  // The central weight.
  double weight;
  // The transverse momentum below which radiation is still to be added, or 0 for no limit.
  double scale;
  // The scale of the hard process, for multiple interactions. If it is 0, the shower sets it. A
  // merging takes it, or else `scale`, for the factorisation scale, and sets it to the Born state's.
  double hard_scale;
  // The strong coupling of the hard process, which a merging needs.
  double alpha_s;
  // The electromagnetic one. The shower only passes it on, as the next.
  double alpha_qed;
  // The number of the subprocess.
  int32_t process;
} YagiEvent;

// A list of strings in UTF-8, which belong to a handle.
typedef struct YagiStrings {
  // The strings.
  const char *const *items;
  // Their number.
  size_t size;
} YagiStrings;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Reads the card in a file, or the shipped card of this name if no file has it. For a Les Houches
// file, it is the card that `yagi run` chooses.
//
// # Safety
// `path` is null, or ends with a zero byte.
enum YagiStatus yagi_card_from_file(const char *path, struct YagiCard **card);

// Takes a card from its TOML text.
//
// # Safety
// `text` is null, or ends with a zero byte.
enum YagiStatus yagi_card_from_text(const char *text, struct YagiCard **card);

// Frees a card, unless it is null.
void yagi_card_free(struct YagiCard *card);

// The text of this thread's last error, in UTF-8, or "" if it has had none. It lasts until the
// thread's next error.
const char *yagi_last_error(void);

// Makes the generator of a card. It ends with the card's files, and otherwise never.
enum YagiStatus yagi_generator_new(const struct YagiCard *card,
                                   uint64_t seed,
                                   struct YagiGenerator **generator);

// Frees a generator, unless it is null.
void yagi_generator_free(struct YagiGenerator *generator);

// Overwrites an event with the next one. Only its `particles` and `capacity` are read.
//
// # Safety
// The event's array is null, or has its `capacity`.
enum YagiStatus yagi_generator_next(struct YagiGenerator *generator, struct YagiEvent *event);

// Gives the last event's place in the sequence, from 0. The events of a file's group share theirs.
enum YagiStatus yagi_generator_index(const struct YagiGenerator *generator, uint64_t *index);

// Gives the names of a file's weights, and then of the card's variations that are weights. They
// last as long as the generator.
enum YagiStatus yagi_generator_weight_names(const struct YagiGenerator *generator,
                                            struct YagiStrings *names);

// Copies the last event's weights of those names. Each can replace its central weight.
//
// # Safety
// `weights` is null, or has this `capacity`.
enum YagiStatus yagi_generator_weights(const struct YagiGenerator *generator,
                                       double *weights,
                                       size_t capacity);

// Gives the cross section of the events so far, and its error: in pb for a collision, and over
// the Born width for a decay.
enum YagiStatus yagi_generator_cross_section(const struct YagiGenerator *generator,
                                             double *value,
                                             double *error);

// Says what is doubtful about the events so far. The sentences last until this is called again.
enum YagiStatus yagi_generator_warnings(struct YagiGenerator *generator,
                                        struct YagiStrings *warnings);

// Tells the shower that it is to get the events of a Les Houches file. As a run does, it takes
// POWHEG's veto and the keys of a merging from that, and sets its warnings. Load the densities
// first, to have them compared.
//
// A file that does not suit the card's merging is a bad argument. A pipe is refused unread, since
// its events would be lost.
//
// # Safety
// `path` is null, or ends with a zero byte.
enum YagiStatus yagi_shower_check_file(struct YagiShower *shower, const char *path);

// Likewise for the text of such a file up to `</init>`, which the warnings call by this name. That
// cannot give `merging.partons`.
//
// # Safety
// `name` and `text` are null, or end with a zero byte.
enum YagiStatus yagi_shower_check_header(struct YagiShower *shower,
                                         const char *name,
                                         const char *text);

// Gives x f(x, q) of a parton in the shower's densities. It fails until they are loaded, and for a
// card that leaves incoming partons alone.
enum YagiStatus yagi_shower_density(const struct YagiShower *shower,
                                    int32_t pdg,
                                    double x,
                                    double q,
                                    double *value);

// Makes the shower of a card. Its tree-level matching applies to events of the card's process, and
// to the first jet of a vector or Higgs boson.
enum YagiStatus yagi_shower_new(const struct YagiCard *card,
                                uint64_t seed,
                                struct YagiShower **shower);

// Frees a shower, unless it is null.
void yagi_shower_free(struct YagiShower *shower);

// Loads the parton densities, and fails if this shower would refuse incoming partons. Otherwise
// both wait for the first event that has any.
enum YagiStatus yagi_shower_load_densities(struct YagiShower *shower);

// Goes on as if it had been given this many events. With the seed, that sets the random numbers.
enum YagiStatus yagi_shower_seek(struct YagiShower *shower, uint64_t position);

// Showers an event in place. Its final quarks and gluons come out last. All other particles keep
// their order, and new photons and leptons follow them. After an error the event is as it was, but for `needed`.
//
// A merging multiplies its weight. If that becomes 0, leave the event out, but count it in the
// mean weight, which is the cross section.
//
// # Safety
// The event's array is null, or has its `capacity`.
enum YagiStatus yagi_shower_event(struct YagiShower *shower,
                                  struct YagiEvent *event);

// Says whether the card merges, and so changes the cross section of the events.
bool yagi_shower_merges(const struct YagiShower *shower);

// Says whether it radiates the photons of the final particles with this PDG code, so that no other
// shower may. For the photon itself, that is whether it radiates any.
bool yagi_shower_has_photons_of(const struct YagiShower *shower, int32_t pdg);

// Gives the names of the card's variations that are weights. They last as long as the shower.
enum YagiStatus yagi_shower_weight_names(const struct YagiShower *shower,
                                         struct YagiStrings *names);

// Copies the last event's weights of those names. Each can replace its central weight.
//
// # Safety
// `weights` is null, or has this `capacity`.
enum YagiStatus yagi_shower_weights(const struct YagiShower *shower,
                                    double *weights,
                                    size_t capacity);

// Gives the warnings of the last call that made the shower, loaded its densities, checked a file or
// showered an event. They last until the next such call.
enum YagiStatus yagi_shower_warnings(const struct YagiShower *shower, struct YagiStrings *warnings);

// The version of the library that is loaded. `YAGI_VERSION` is that of this header.
const char *yagi_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* YAGI_H */
