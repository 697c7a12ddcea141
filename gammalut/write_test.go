package gammalut_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/internal/testkit"
)

func write(t *testing.T, table gammalut.Table, options gammalut.WriteOptions) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, table.Write(&text, options))
	return text.String()
}

func TestTheDefaultIsOneDecimalNumberALine(t *testing.T) {
	assert.Equal(t, rows("R\n"), write(t, oneCurve, gammalut.WriteOptions{}))
	assert.Equal(t, rows("R G B\n"), write(t, threeCurves, gammalut.WriteOptions{}))
}

func TestWrittenTablesReadBack(t *testing.T) {
	for _, format := range []gammalut.Format{gammalut.TXT, gammalut.CSV, gammalut.Cube, gammalut.C} {
		for _, table := range []gammalut.Table{oneCurve, threeCurves} {
			got, err := parse(write(t, table, gammalut.WriteOptions{Format: format}))
			require.NoError(t, err, format)
			assert.True(t, got == table, format)
		}
		got, err := parse(write(t, gammalut.Table{Knots: &colourKnots}, gammalut.WriteOptions{Format: format}))
		require.NoError(t, err, format)
		knots, err := got.AsKnots()
		require.NoError(t, err)
		assert.Equal(t, colourKnots, knots, format)
	}
}

func TestGrayTablesAreNotMistakenForBinary(t *testing.T) {
	text := write(t, oneCurve, gammalut.WriteOptions{Gray: true})
	assert.True(t, strings.HasPrefix(text, "270\n269\n"), "500 is 0111110100, in Gray code 0100001110")
	_, err := parse(text)
	require.ErrorContains(t, err, "holds Gray codes")
	got, err := gammalut.ParseGray(strings.NewReader(text))
	require.NoError(t, err)
	assert.True(t, got == oneCurve)
}

func TestImpossibleWritesAreRefused(t *testing.T) {
	var text strings.Builder
	assert.ErrorContains(t, oneCurve.Write(&text, gammalut.WriteOptions{Format: "cub"}), `did you mean "cube"`)
	assert.ErrorContains(t, oneCurve.Write(&text, gammalut.WriteOptions{Format: gammalut.Cube, Gray: true}), "cannot hold Gray")
	assert.ErrorContains(t, gammalut.Table{Knots: &colourKnots}.Write(&text, gammalut.WriteOptions{Gray: true}), "never Gray-coded")
	assert.ErrorContains(t, gammalut.Uniform(line(600)).Write(&text, gammalut.WriteOptions{}), "10 bits")
	assert.Empty(t, text.String())
}

func TestVendorMemoryFiles(t *testing.T) {
	coe := write(t, oneCurve, gammalut.WriteOptions{Format: gammalut.COE})
	assert.Contains(t, coe, "\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n"+strings.TrimSuffix(rows("X,\n"), ",\n")+";\n")
	mif := write(t, threeCurves, gammalut.WriteOptions{Format: gammalut.MIF})
	assert.Contains(t, mif, "WIDTH=30;\nDEPTH=256;\nADDRESS_RADIX=HEX;\nDATA_RADIX=HEX;\nCONTENT BEGIN\n  00 : 1F46412C;\n")
	assert.True(t, strings.HasSuffix(mif, "  FF : 3F2E3B2A;\nEND;\n"))
}

func TestFFmpegReadsTheCube(t *testing.T) {
	assertFFmpegApplies(t, write(t, threeCurves, gammalut.WriteOptions{Format: gammalut.Cube}), threeCurves)
}

func TestVerilogReadsTheHexFile(t *testing.T) {
	memory := testkit.File(t, "table.hex", write(t, threeCurves, gammalut.WriteOptions{Format: gammalut.Hex}))
	bench := testkit.File(t, "bench.v", fmt.Sprintf(`module bench; reg [29:0] m [0:255]; integer i;
		initial begin $readmemh(%q, m); for (i = 0; i < 256; i = i + 1) $display("%%0d %%0d %%0d", m[i][29:20], m[i][19:10], m[i][9:0]); end
		endmodule`, memory))
	program := filepath.Join(t.TempDir(), "bench")
	testkit.Run(t, nil, "iverilog", "-o", program, bench)
	assert.Equal(t, rows("R G B\n"), string(testkit.Run(t, nil, "vvp", program)))
}

func TestACompilerReadsTheArray(t *testing.T) {
	for want, table := range map[string]gammalut.Table{rows("R\n"): oneCurve, rows("R\nG\nB\n"): threeCurves} {
		source := write(t, table, gammalut.WriteOptions{Format: gammalut.C}) + `#include <stdio.h>
			int main(void) { for (unsigned i = 0; i < sizeof gamma_lut / 2; i++) printf("%d\n", ((const uint16_t *)gamma_lut)[i]); }`
		program := filepath.Join(t.TempDir(), "print")
		testkit.Run(t, []byte(source), "gcc", "-Wall", "-Werror", "-x", "c", "-o", program, "-")
		assert.Equal(t, want, string(testkit.Run(t, nil, program)))
	}
}
