//! Cards, tapes, disks and listings: file formats, character codes and drive mechanics.

pub mod ebcdic;
