package gammalut_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/internal/testkit"
)

// colourKnots is Table 8-2 of OLiGHTEK's SVGA050 datasheet V1.0.
var colourKnots = gammalut.Knots{0, 316, 319, 332, 343, 354, 363, 373, 383, 392, 402, 412, 421, 430, 440, 451, 512}

func line(start int) (c gammalut.Curve) {
	for level := range c {
		c[level] = uint16(start + 2*level)
	}
	return c
}

var (
	oneCurve    = gammalut.Uniform(line(500))
	threeCurves = gammalut.Table{Curves: [3]gammalut.Curve{line(500), line(400), line(300)}}
)

// rows fills a template for each level: I is the level, N counts from 1, R, G and B
// are threeCurves' codes, X is R in hexadecimal and F is R as a fraction.
func rows(template string) string {
	var text strings.Builder
	for level := range 256 {
		red := 500 + 2*level
		text.WriteString(strings.NewReplacer("I", fmt.Sprint(level), "N", fmt.Sprint(level+1),
			"R", fmt.Sprint(red), "G", fmt.Sprint(red-100), "B", fmt.Sprint(red-200),
			"X", fmt.Sprintf("%X", red), "F", fmt.Sprintf("%.5f", float64(red)/1023)).Replace(template))
	}
	return text.String()
}

func commas(text string) string { return strings.ReplaceAll(text, ".", ",") }

func parse(text string) (gammalut.Table, error) { return gammalut.Parse(strings.NewReader(text)) }

func ExampleParse() {
	table, _ := gammalut.Parse(strings.NewReader("0 316 319 332 343 354 363 373 383 392 402 412 421 430 440 451 200h"))
	fmt.Println(table.Knots.Apply(128), table.Knots.Apply(255))
	// Output: 383 508
}

func TestEveryFormReadsTheSame(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(rows("R\r\n"))
	require.NoError(t, err)
	for name, text := range map[string]string{
		"plain": rows("R\n"), "BOM and CRLF": "\ufeff" + rows("R\r\n"), "UTF-16": utf16,
		"blank lines": rows("\n  R \n,,\n"), "comments": "/* a\n1 */\n; b\n-- c\n" + rows("R # I\n// I\n"),
		"assembler comments": rows("R ; level I\n"), "title": "10-bit table, unit 7\n2026-03-01\ncode\n" + rows("R\n"),
		"index": "Gray level,Code\n" + rows("I,R\n"), "index from 1": rows("N\tR\n"), "index last": rows("R,I\n"),
		"notes": "level,code,notes\n" + rows("I,R,seen twice\n"), "fenced": "```\n" + rows("R\n") + "```\n",
		"named entries": rows("lut[I] = R;\n"), "colons": rows("I: R\n"), "decimal and hex": rows("I\tR\tXh\n"),
		"hex": rows("0xX,\n"), "quoted": rows("\"I\",\"R\"\n"), "one line": rows("R, "),
		"zero decimals": rows("R.000\n"), "decimal commas": rows("R,00\n"), "indexed decimal commas": rows("I;R,0\n"),
		"fractions": rows("F\n"), "fractions with commas": commas(rows("F\n")), "spaced commas": commas(rows("F F F\n")),
	} {
		got, err := parse(text)
		if assert.NoError(t, err, name) {
			assert.True(t, got == oneCurve, name)
		}
	}
	for name, text := range map[string]string{
		"spaces": rows("R  G  B\n"), "commas": rows("R, G, B\n"), "semicolons": "sep=;\n" + rows("I;R;G;B;\n"),
		"tabs": rows("I\tR\tG\tB\n"), "reordered": "Blue,Green,Red,Level\n" + rows("B,G,R,I\n"),
	} {
		got, err := parse(text)
		if assert.NoError(t, err, name) {
			assert.True(t, got == threeCurves, name)
		}
	}
}

func TestSeventeenRowsAreKnots(t *testing.T) {
	for _, step := range []int{1, 16} {
		text := "Gamma LUT\tDec Value\tHex Value\n"
		for n, code := range colourKnots {
			text += fmt.Sprintf("LUT[%d]\t%d\t%XH\n", n*step, code, code)
		}
		got, err := gammalut.Load(testkit.File(t, "knots.txt", text))
		require.NoError(t, err)
		assert.Equal(t, &colourKnots, got.Knots)
	}
	got, err := parse(strings.Repeat("5\n", 16) + "-1\n")
	require.NoError(t, err)
	assert.EqualValues(t, 0x3FF, got.Knots[16])
}

func TestBadTablesNameLineAndCause(t *testing.T) {
	change := func(from, to string) string { return strings.Replace(rows("R\n"), from+"\n", to+"\n", 1) }
	for want, text := range map[string]string{
		"only column is the index":        "level,code\n" + rows("I,\n"),
		"line 2: \"#N/A\" is not":         "level,code\n0,#N/A\n",
		"line 2: \"NaN\" is not":          "level,code\nNaN,5\n",
		"no rows":                         "# nothing\n",
		"hold 255 rows":                   change("502", ""),
		"line 2: 1024 is outside 0–1023":  change("502", "1024"),
		"line 2: -3 is outside":           change("502", "-3"),
		"line 2: 502.5 is not a whole":    change("502", "502.5"),
		"line 2: \"5O2\" is not a number": change("502", "5O2"),
		"line 251: 1.000 could be":        change("1000", "1.000"),
		"line 3 has 2 numbers":            change("504", "504 1"),
		"write hexadecimal as 0x1F4":      rows("X\n"),
		"must count the rows":             rows("R,G\n"),
		"could be an index or red":        rows("I,R,G\n"),
		"line 1: a cell is empty":         rows("R,,G,B\n"),
		"line 1 has 5 numbers":            rows("I R G B R\n"),
		"line 1: 600 is outside 0–511":    strings.Repeat("600\n", 17),
		"one table for all colours":       strings.Repeat("7 8 9\n", 17),
		"3D .cube":                        "LUT_3D_SIZE 2\n0 0 0\n",
		"is 3, but the .cube has 2":       "LUT_1D_SIZE 3\n0 0 0\n1 1 1\n",
		"LUT_1D_SIZE is 1":                "LUT_1D_SIZE 1\n0 0 0\n",
		"takes 3 numbers, not 2":          "LUT_1D_SIZE 2\n0 0\n1 1\n",
		"minimum must be below":           "LUT_1D_SIZE 2\nDOMAIN_MAX 1 0 1\n0 0 0\n1 1 1\n",
		"FPGA memory file":                "memory_initialization_radix=16;\n",
		"not a text file":                 "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, want)
	}
}

func TestCubeDomain(t *testing.T) {
	got, err := parse("TITLE \"x\"\nLUT_1D_SIZE 2\nDOMAIN_MIN 0 0 -1\nDOMAIN_MAX 0.5 2 1\n0 0 0\n1 1 1\n")
	require.NoError(t, err)
	// Level 51 is an input of 0.2, which lies 0.4, 0.1 and 0.6 of the way along the three domains.
	assert.Equal(t, []uint16{409, 102, 614}, []uint16{got.Curves[0][51], got.Curves[1][51], got.Curves[2][51]})
	assert.EqualValues(t, 1023, got.Curves[0][200])
}

func TestCubesAgreeWithFFmpeg(t *testing.T) {
	testkit.Need(t, "ffmpeg")
	for _, size := range []int{2, 17, 4096} {
		text := fmt.Sprintf("LUT_1D_SIZE %d\n", size)
		var body strings.Builder
		for i := range size {
			x := float64(i) / float64(size-1)
			fmt.Fprintf(&body, "%f %f %f\n", x*x, 1-x, 0.3+0.6*x*x*x)
		}
		got, err := parse(text + body.String())
		require.NoError(t, err)
		assertFFmpegApplies(t, text+body.String(), got)
	}
}

func assertFFmpegApplies(t *testing.T, cube string, want gammalut.Table) {
	t.Helper()
	var ramp []byte
	for level := range 256 {
		ramp = append(ramp, bytes.Repeat([]byte{byte(level)}, 6)...)
	}
	out := testkit.FFmpeg(t, ramp, "-f", "rawvideo", "-pix_fmt", "rgb48le", "-s", "256x1", "-i", "-",
		"-vf", "lut1d=interp=linear:file="+testkit.File(t, "table.cube", cube), "-f", "rawvideo", "-")
	for i := range 256 * 3 {
		code := float64(int(out[2*i])|int(out[2*i+1])<<8) / 65535 * 1023
		require.InDelta(t, code, want.Curves[i%3][i/3], 0.53, "level %d", i/3)
	}
}

func TestPublicCubes(t *testing.T) {
	for name, top := range map[string][3]uint16{
		"colour/iridas_cube_Demo.cube":  {1023, 1023, 1023},
		"colour/resolve_cube_Demo.cube": {1023, 1023, 1023},
		"ocio/iridas_1d.cube":           {818, 0, 1023},
	} {
		got, err := gammalut.Load(testkit.Samples(t, "cube", name))
		require.NoError(t, err)
		assert.Equal(t, top, [3]uint16{got.Curves[0][255], got.Curves[1][255], got.Curves[2][255]}, name)
	}
	for _, name := range []string{"colour/iridas_cube_Three_Dimensional_Table.cube", "colour/resolve_cube_LogC_Video.cube", "ocio/resolve_1d3d.cube"} {
		_, err := gammalut.Load(testkit.Samples(t, "cube", name))
		assert.ErrorContains(t, err, "3D .cube", name)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(strings.Repeat("7\n", 17))
	f.Add("n;r;g;b\n" + strings.Repeat("1,0;1;1\n", 17))
	f.Add("int a[] = {0,1,2,3,4,5,6,7,8,9,0xA,Bh,12,13,14,15,-1}; /* c */")
	f.Add("TITLE \"a\"\nLUT_1D_SIZE 2\nDOMAIN_MIN -1e308 0 0\nLUT_1D_INPUT_RANGE 0 1e308\n0 0 0\n1 1 1\n")
	f.Add("code,cd/m2\n0,0\n500,1.5\n500,1.4\n1023,90\n")
	f.Fuzz(func(t *testing.T, text string) {
		if readings, err := gammalut.ParseReadings(strings.NewReader(text)); err == nil {
			smooth, _ := gammalut.Smooth(readings)
			for i := 1; i < len(smooth); i++ {
				require.Greater(t, smooth[i].Code, smooth[i-1].Code)
				require.GreaterOrEqual(t, smooth[i].Luminance, smooth[i-1].Luminance)
			}
		}
		table, err := parse(text)
		if err != nil {
			return
		}
		again, err := parse(write(t, table, gammalut.WriteOptions{Format: gammalut.CSV}))
		require.NoError(t, err)
		require.Equal(t, table, again)
	})
}
