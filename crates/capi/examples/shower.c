// Showers an event of our own, and then generates those of a card.

#include <stdio.h>
#include <stdlib.h>
#include <yagi.h>

static const char *CARD = "process.kind = 'ee-qq'\n"
                          "variations.up.coupling.factor = 1.0\n";

static void check(YagiStatus status) {
  if (status < 0) {
    fprintf(stderr, "yagi: %s\n", yagi_last_error());
    exit(EXIT_FAILURE);
  }
}

// Makes room after a call that had too little, and says whether to repeat it.
static int has_grown(YagiStatus status, YagiEvent *event) {
  if (status != YAGI_STATUS_SHORT_BUFFER) {
    check(status);
    return 0;
  }
  event->capacity = event->needed;
  event->particles = realloc(event->particles, event->capacity * sizeof(YagiParticle));
  return 1;
}

int main(void) {
  printf("Yagi %s, with the header of %s\n", yagi_version(), YAGI_VERSION);

  YagiCard *card;
  YagiShower *shower;
  YagiGenerator *generator;
  check(yagi_card_from_text(CARD, &card));
  check(yagi_shower_new(card, 1, &shower));
  check(yagi_generator_new(card, 1, &generator));
  yagi_card_free(card);

  YagiEvent event = {malloc(2 * sizeof(YagiParticle)), .capacity = 2, .size = 2, .weight = 1};
  // PDG number, status, mothers, colour tags, px, py, pz, e, m, lifetime, spin
  event.particles[0] = (YagiParticle){2, 1, -1, -1, 501, 0, 0, 0, 45.6, 45.6, 0, 0, 9};
  event.particles[1] = (YagiParticle){-2, 1, -1, -1, 0, 501, 0, 0, -45.6, 45.6, 0, 0, 9};
  while (has_grown(yagi_shower_event(shower, &event), &event)) continue;

  YagiStrings names;
  double energy = 0, weights[1];
  for (size_t i = 0; i < event.size; i++) energy += event.particles[i].e;
  check(yagi_shower_weight_names(shower, &names));
  check(yagi_shower_weights(shower, weights, 1));
  printf("%zu partons share %.4f GeV, and %s is %g\n", event.size, energy,
         names.items[0], weights[0]);

  for (int i = 0; i < 1000; i++)
    while (has_grown(yagi_generator_next(generator, &event), &event)) continue;
  double value, error;
  check(yagi_generator_cross_section(generator, &value, &error));
  printf("the cross section is %.1f +- %.1f pb\n", value, error);

  free(event.particles);
  yagi_generator_free(generator);
  yagi_shower_free(shower);
}
