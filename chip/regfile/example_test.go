package regfile_test

import (
	"log"
	"os"

	"github.com/microdisplay/microdisplay/chip/regfile"
)

// A datasheet's pairs become a shell script.
func Example() {
	seq, err := regfile.Parse(`
		device 0FH
		19H=80H  # Vcom
		wait 20 ms
		10H=00H  # display on`)
	if err != nil {
		log.Fatal(err)
	}
	if err := regfile.Write(os.Stdout, regfile.I2CSet, "bench set-up", seq); err != nil {
		log.Fatal(err)
	}
	// Output:
	// #!/bin/sh
	// # microdisplay registers, version 1: bench set-up
	// set -eu
	// bus=${1:?give the number of the I2C bus, as i2cdetect -l lists it}
	//
	// i2cset -y "$bus" 0x0F 0x19 0x80  # Vcom
	// sleep 0.02
	// i2cset -y "$bus" 0x0F 0x10 0x00  # display on
}
