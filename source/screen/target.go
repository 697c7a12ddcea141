package screen

import (
	"errors"
	"fmt"
	"image"
	"regexp"
	"strconv"
)

// target is what follows "screen:".
type target struct {
	number int
	region image.Rectangle // empty for the whole screen
}

var targetSyntax = regexp.MustCompile(`^(\d{0,3})(?:@(\d{1,5}), ?(\d{1,5}), ?(\d{1,5})[xX×](\d{1,5}))?$`)

func parseTarget(text string) (target, error) {
	match := targetSyntax.FindStringSubmatch(text)
	if match == nil {
		return target{}, errors.New("write screen:[N][@X,Y,WxH], such as screen:0 or screen:@100,50,800x600")
	}
	var n [5]int
	for i := range n {
		n[i], _ = strconv.Atoi(match[i+1]) // 0 if left out
	}
	t := target{number: n[0], region: image.Rect(n[1], n[2], n[1]+n[3], n[2]+n[4])}
	if match[2] != "" && t.region.Empty() {
		return target{}, fmt.Errorf("a region of %dx%d has no pixels", n[3], n[4])
	}
	return t, nil
}

// within returns the part of a screen to capture.
func (t target) within(size image.Point) (image.Rectangle, error) {
	whole := image.Rectangle{Max: size}
	switch {
	case t.region.Empty():
		return whole, nil
	case !t.region.In(whole):
		return image.Rectangle{}, fmt.Errorf("the region reaches to %d,%d, but the screen is %dx%d: move or shrink it",
			t.region.Max.X, t.region.Max.Y, size.X, size.Y)
	}
	return t.region, nil
}
