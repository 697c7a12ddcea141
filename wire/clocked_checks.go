package wire

// checkWiring reports, from the first field, what the layout and the stream disagree on.
func (d *clockedDecoder) checkWiring() {
	m := &d.now
	var toggles bool
	var driven Word
	for _, r := range d.fields.between(m.start, m.end()) {
		toggles = toggles || r.toggles
		if r.first&PinDE != 0 {
			driven |= r.driven & dataPins
		}
	}
	d.fields.wiringChecked = true
	const ignored = 3 << 30 // as in a raw rgb30 stream
	if stray := driven &^ d.fields.pins.pins &^ ignored; stray != 0 {
		d.notices.fault("the clocked stream drives the data pins %#x, but the %s bus has only %#x: check the bus and the pin map",
			uint64(stray), d.layout.Bus, uint64(d.fields.pins.pins))
	}
	switch {
	case toggles && !d.layout.DDR:
		d.notices.fault("the clock (bit 36) changes from word to word, as in DDR, but DDR is off: each word is read as one clock")
	case !toggles && d.layout.DDR:
		d.notices.fault("DDR is on, but the clock (bit 36) does not change from word to word: each word is read as one edge")
	case toggles && !m.noDE && d.fields.pinsAt(m.rows[0].start)&PinClock != 0:
		d.notices.say("the lines of the DDR stream start on a rising edge: the SXGA060 needs its DDR swap bit (01H bit 6) set for that")
	}
}

// checkEvenness reports the first line of a field that is unlike the measured one.
func (d *clockedDecoder) checkEvenness(number, height int) {
	m := &d.now
	if len(m.rows) != height {
		d.notices.fault("frame %d: the second field has %d lines and the first %d; it is cut or filled with 0", number, len(m.rows), height)
	}
	for y, row := range m.rows {
		if row.length != m.h.Active {
			d.notices.fault("frame %d: DE is high for %d clocks on line %d (word %d) and for %d on others; the line is cut or filled with 0",
				number, row.length, y+1, row.start, m.h.Active)
			break
		}
	}
	for i := 1; i < len(m.hs); i++ {
		if length := m.hs[i].start - m.hs[i-1].start; length != m.line {
			d.notices.fault("frame %d: the line at word %d lasts %d clocks and others %d", number, m.hs[i-1].start, length, m.line)
			break
		}
	}
}
