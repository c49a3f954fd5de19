//! The default card as text, which is laid out at compile time.

use crate::declare::{Key, Table};
use crate::keys::{CARD, Values};

const HEAD: &str = "\
# The default run card. Every key is optional, and `--set KEY=VALUE` overrides any of them.
# Most keys behind a # have a default that follows other keys. Remove the # to set one.
";
const TAIL: &str = "
# [variations.hard]         # any name; inside, any keys above but those of [analysis]
# antenna.gg.c00 = 10.0     # the coupling and the finite terms become weights
# separate = true           # events of its own, even so
";
const COMMENT_COLUMN: usize = 28;

/// The default card, with a comment on every key.
pub const DEFAULT_TEXT: &str = match str::from_utf8(&print::<{ print::<0>().len }>().bytes) {
    Ok(text) => text,
    Err(_) => unreachable!(),
};

/// Text that counts what does not fit, so that a first pass without room finds its length.
struct Text<const ROOM: usize> {
    bytes: [u8; ROOM],
    len: usize,
}

const fn print<const ROOM: usize>() -> Text<ROOM> {
    let mut text = Text { bytes: [0; ROOM], len: 0 };
    text.push(HEAD);
    text.contents(&CARD);
    text.push(TAIL);
    text
}

impl<const ROOM: usize> Text<ROOM> {
    const fn push(&mut self, text: &str) -> &mut Self {
        let mut rest = text.as_bytes();
        while let [byte, after @ ..] = rest {
            if self.len < ROOM {
                self.bytes[self.len] = *byte;
            }
            (self.len, rest) = (self.len + 1, after);
        }
        self
    }

    const fn contents(&mut self, table: &Table<Values>) {
        if !table.keys.is_empty() {
            self.push("[").push(table.name).push("]\n");
        }
        let (mut keys, mut tables) = (table.keys, table.tables);
        while let [key, rest @ ..] = keys {
            self.key(key);
            keys = rest;
        }
        while let [inner, rest @ ..] = tables {
            self.push("\n#").push(inner.comment).push("\n").contents(inner);
            tables = rest;
        }
    }

    const fn key(&mut self, key: &Key<Values>) {
        let start = self.len;
        if key.default.is_empty() {
            self.push("# ");
        }
        self.push(key.short_name).push(" = ").push(key.default).push(key.example).push(" ");
        while self.len < start + COMMENT_COLUMN {
            self.push(" ");
        }
        self.push("#");
        if !key.choices.is_empty() {
            self.push(" ").push(key.choices).push(";");
        }
        self.push(key.comment).push("\n");
    }
}
