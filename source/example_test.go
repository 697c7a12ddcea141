package source_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

func ExampleOpen() {
	stream := strings.NewReader("YUV4MPEG2 W2 H2 F25:1\nFRAME\nYYYYbrFRAME\nYYYYbr")
	src, err := source.Open(context.Background(), "-", source.Options{Stdin: stream})
	if err != nil {
		log.Fatal(err)
	}
	defer src.Close()

	var f frame.Frame // its memory is used again for each frame
	for err = src.Read(&f); err == nil; err = src.Read(&f) {
		fmt.Println(f.Width, f.Height, f.Format, f.Duration)
	}
	fmt.Println("ended cleanly:", errors.Is(err, io.EOF))
	// Output:
	// 2 2 yuv420p 40ms
	// 2 2 yuv420p 40ms
	// ended cleanly: true
}

func ExampleOpen_pattern() {
	src, err := source.Open(context.Background(), "pattern:hud", source.Options{PatternWidth: 800, PatternHeight: 600})
	if err != nil {
		log.Fatal(err)
	}
	defer src.Close()

	info := src.Info()
	fmt.Println(info.Width, info.Height, info.Rate.Hz(), info.Endless)
	// Output: 800 600 60 true
}
