package stereo_test

import (
	"fmt"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/stereo"
)

func ExamplePacking_Split() {
	packed := frame.New(frame.YUV420P, 4, 2)
	copy(packed.Bytes(), []byte{1, 2, 3, 4, 5, 6, 7, 8, 10, 20, 30, 40})

	var left, right frame.Frame
	fmt.Println(stereo.SideBySide.Split(&left, &right, packed))
	fmt.Printf("%d %d %d %d\n", left.Row(0, 1), left.Row(2, 0), right.Row(0, 1), right.Row(2, 0))
	// Output:
	// <nil>
	// [5 6] [30] [7 8] [40]
}
