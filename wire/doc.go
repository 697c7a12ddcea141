// Package wire writes and reads what crosses a microdisplay's video pins.
//
// A [Signal] is one frame on a [Bus]. A [Layout] says how signals are laid out
// in a stream of bytes, and a [Writer] and a [Reader] convert between the two
// without allocating for each frame. There are three encodings:
//
//   - [Raw] is the active pixels, frame after frame, with an optional row
//     stride and channel [Order]. On the [BT656] bus it is the whole ITU-R
//     BT.656 byte stream, with timing codes and blanking; the reader locks on
//     anywhere and repairs what it can.
//   - [Clocked] is one [Word] for each clock, blanking and sync pins included.
//     The reader measures the timing from the pins, as a chip would, so it
//     takes the dump of any simulation.
//   - [Hex] is the same words as text, for Verilog's $readmemh.
//
// docs/streams.md describes each byte for byte.
package wire
