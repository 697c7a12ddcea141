package timing_test

import (
	"fmt"
	"log"

	"github.com/microdisplay/microdisplay/timing"
)

func ExampleLimits_Check() {
	mode, err := timing.Lookup("sxga85")
	if err != nil {
		log.Fatal(err)
	}
	limits := timing.Limits{MaxClock: 135e6, MaxLineRate: 80e3}
	for _, violation := range limits.Check(mode, 1) {
		fmt.Println(violation)
	}
	// Output:
	// clock 157.5 MHz is over the limit of 135 MHz
	// line rate 91.146 kHz is over the limit of 80 kHz
}

func ExampleParseMode() {
	mode, err := timing.ParseMode("108 1280 1328 1440 1688 1024 1025 1028 1066 +hsync +vsync")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f Hz\n", mode.FieldRate())
	fmt.Println(mode.Widened(1292).Modeline())
	// Output:
	// 60.02 Hz
	// 108 1292 1340 1452 1688 1024 1025 1028 1066 +hsync +vsync
}

func ExampleMode_DPIOverlay() {
	mode, err := timing.Lookup("vga60")
	if err != nil {
		log.Fatal(err)
	}
	lines, err := mode.DPIOverlay()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(lines)
	// Output:
	// dtparam=i2c_arm=off
	// dtparam=spi=off
	// dtoverlay=vc4-kms-v3d
	// # Without rgb888 this overlay drives only 18 bits.
	// dtoverlay=vc4-kms-dpi-generic,rgb888,clock-frequency=25175000
	// dtparam=hactive=640,hfp=16,hsync=96,hbp=48
	// dtparam=vactive=480,vfp=10,vsync=2,vbp=33
	// dtparam=pixclk-invert,hsync-invert,vsync-invert
}
