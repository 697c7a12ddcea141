package pipeline

import (
	"fmt"
	"slices"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/internal/number"
	"github.com/microdisplay/microdisplay/stereo"
)

// startChips makes each eye's chip, and sends it its writes over the bus.
func (p *Pipeline) startChips() error {
	c, model := &p.config, p.panel.Chip
	pins, err := c.addressPins(model)
	if err != nil {
		return err
	}
	setup := c.setup(p.mode, p.panel.Optics)
	for i, pin := range pins {
		setup.Eye = stereo.Eye(i)
		if p.plan, err = model.Plan(setup); err != nil {
			return err
		}
		part := chip.New(model, pin)
		part.SetTemperature(*c.Temperature)
		part.SetBurnIn(c.BurnIn || p.plan.BurnIn)
		if c.EEPROM != nil {
			if err := part.LoadEEPROM(c.EEPROM); err != nil {
				return err
			}
		}
		p.eyes = append(p.eyes, &eye{chip: part})
		if c.Registers == nil {
			p.queue(p.plan.Sequence, part)
		}
	}
	p.sequence = inStep(p.sequence)
	p.queue(c.Registers, p.Chips()...)
	if p.bus, err = chip.NewBus(p.Chips()...); err != nil {
		return err
	}
	if err := p.sequence.Send(p.bus, 0, nil); err != nil {
		return err
	}
	if err := p.assign(); err != nil {
		return err
	}
	p.followRegistersIntoStereo()
	return nil
}

// followRegistersIntoStereo moves the stereo pin for a user's sequence that turns
// 3D on. With the pin still, one eye would stay black and the other show both.
func (p *Pipeline) followRegistersIntoStereo() {
	c, model := &p.config, p.panel.Chip
	inStereo := func(part *chip.Chip) bool {
		registers := part.Registers()
		return slices.ContainsFunc(model.Controls["stereo"], registers.Is)
	}
	if c.Registers != nil && c.Interleave == "" && slices.ContainsFunc(p.Chips(), inStereo) {
		c.Interleave = usualInterleave(model, p.mode)
		c.Notify(fmt.Sprintf("the registers turn 3D on, so the eyes are taken to be interleaved by %s; name the interleave if they are not", c.Interleave))
	}
}

// queue adds writes to the sequence. One that names no device goes to each of the chips.
func (p *Pipeline) queue(writes chip.Sequence, chips ...*chip.Chip) {
	for _, w := range writes {
		if w.Device != 0 {
			p.sequence = append(p.sequence, w)
			continue
		}
		for _, part := range chips {
			w.Device = part.Address()
			p.sequence = append(p.sequence, w)
			w.Wait = 0
		}
	}
}

// assign makes the config's own assignments on every chip.
func (p *Pipeline) assign() error {
	for _, a := range p.config.Set {
		for _, part := range p.Chips() {
			registers := part.Registers()
			writes, err := registers.Assign(a.Name, a.Value)
			if err != nil {
				return fmt.Errorf("%s: %w", p.panel.Chip.Name, err)
			}
			if err := writes.Send(p.bus, part.Address(), nil); err != nil {
				return err
			}
			p.queue(writes, part)
		}
	}
	return nil
}

// inStep takes two chips through the same waits together. One after the other,
// the second would get too late what its datasheet wants just after power-on.
func inStep(seq chip.Sequence) chip.Sequence {
	var phases []chip.Sequence // each starts at a wait, but for the first
	phase := map[uint16]int{}
	for _, w := range seq {
		phase[w.Device] += number.Flag(w.Wait > 0)
		for len(phases) <= phase[w.Device] {
			phases = append(phases, nil)
		}
		writes := &phases[phase[w.Device]]
		if len(*writes) > 0 {
			(*writes)[0].Wait, w.Wait = max((*writes)[0].Wait, w.Wait), 0
		}
		*writes = append(*writes, w)
	}
	return slices.Concat(phases...)
}
