package timing

import (
	"github.com/microdisplay/microdisplay/internal/names"
)

func positive(active, front, sync, back int) Axis { return Axis{active, front, sync, back, false} }
func negative(active, front, sync, back int) Axis { return Axis{active, front, sync, back, true} }

// The progressive modes are VESA DMT's, as in OLiGHTEK's SVGA050 datasheet V1.2
// (Table 2-2) and SXGA060 datasheet V1.2 (Table 2-2); hd720 is CTA-861's.
// The interlaced totals and clocks are from the SVGA050's Table 2-3. It gives no
// porches: NTSC and PAL use CTA-861's, and the others are scaled from those.
// NTSC and PAL pixels are as wide as makes 720 of them a 4:3 picture.
var standard = []Mode{
	{Name: "sxga60", Clock: 108_000_000, H: positive(1280, 48, 112, 248), V: positive(1024, 1, 3, 38)},
	{Name: "sxga75", Clock: 135_000_000, H: positive(1280, 16, 144, 248), V: positive(1024, 1, 3, 38)},
	{Name: "sxga85", Clock: 157_500_000, H: positive(1280, 64, 160, 224), V: positive(1024, 1, 3, 44)},
	{Name: "xga60", Clock: 65_000_000, H: negative(1024, 24, 136, 160), V: negative(768, 3, 6, 29)},
	{Name: "xga75", Clock: 78_750_000, H: positive(1024, 16, 96, 176), V: positive(768, 1, 3, 28)},
	{Name: "xga85", Clock: 94_500_000, H: positive(1024, 48, 96, 208), V: positive(768, 1, 3, 36)},
	{Name: "svga60", Clock: 40_000_000, H: positive(800, 40, 128, 88), V: positive(600, 1, 4, 23)},
	{Name: "svga72", Clock: 50_000_000, H: positive(800, 56, 120, 64), V: positive(600, 37, 6, 23)},
	{Name: "svga75", Clock: 49_500_000, H: positive(800, 16, 80, 160), V: positive(600, 1, 3, 21)},
	{Name: "svga85", Clock: 56_250_000, H: positive(800, 32, 64, 152), V: positive(600, 1, 3, 27)},
	{Name: "vga60", Clock: 25_175_000, H: negative(640, 16, 96, 48), V: negative(480, 10, 2, 33)},
	{Name: "vga72", Clock: 31_500_000, H: negative(640, 24, 40, 128), V: negative(480, 9, 3, 28)},
	{Name: "vga75", Clock: 31_500_000, H: negative(640, 16, 64, 120), V: negative(480, 1, 3, 16)},
	{Name: "vga85", Clock: 36_000_000, H: negative(640, 56, 56, 80), V: negative(480, 1, 3, 25)},
	{Name: "hd720", Clock: 74_250_000, H: positive(1280, 110, 40, 220), V: positive(720, 5, 5, 20)},
	{Name: "ntsc", Clock: 13_500_000, H: negative(720, 19, 62, 57), V: negative(240, 4, 3, 15), Interlaced: true, PixelAspect: 8.0 / 9},
	{Name: "pal", Clock: 13_500_000, H: negative(720, 12, 63, 69), V: negative(288, 2, 3, 19), Interlaced: true, PixelAspect: 16.0 / 15},
	{Name: "ntsc-square", Clock: 12_272_727, H: negative(640, 22, 58, 60), V: negative(240, 4, 3, 15), Interlaced: true},
	{Name: "pal-square", Clock: 14_750_000, H: negative(768, 22, 70, 84), V: negative(288, 2, 3, 19), Interlaced: true},
	{Name: "170m-1", Clock: 12_272_727, H: negative(640, 22, 58, 60), V: negative(240, 4, 3, 15), Interlaced: true},
	{Name: "170m-2", Clock: 16_437_500, H: negative(800, 60, 78, 114), V: negative(300, 2, 3, 7), Interlaced: true},
	// eMagin's doubled VGA, as the source sees it. The wire runs at twice this clock.
	// Its datasheets ask for three lines of VSYNC, one more than VGA has.
	{Name: "dvga", Clock: 25_175_000, H: negative(640, 16, 96, 48), V: negative(480, 10, 3, 32)},
	{Name: "dvga-interlaced", Clock: 12_272_727, H: negative(640, 22, 58, 60), V: negative(240, 4, 3, 15), Interlaced: true},
}

// Lookup finds a standard mode by name, ignoring case.
func Lookup(name string) (Mode, error) {
	all := make([]string, len(standard))
	for i, m := range standard {
		all[i] = m.Name
	}
	found, err := names.Parse("mode", name, all...)
	for _, m := range standard {
		if m.Name == found {
			return m, nil
		}
	}
	return Mode{}, err
}
