package frame_test

import (
	"image"
	"image/color"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
)

func TestOddSizesRoundChromaUp(t *testing.T) {
	assert.Equal(t, 19*19+2*10*10, frame.YUV420P.Size(19, 19))
	assert.Equal(t, 19*19+20*10, frame.NV12.Size(19, 19))
	assert.Equal(t, 40*19, frame.UYVY422.Size(19, 19))
}

func TestSharingNeverLetsAReshapeOverwriteTheLender(t *testing.T) {
	lender, borrower := frame.New(frame.Gray, 2, 2), new(frame.Frame)
	borrower.Share(lender)
	assert.Nil(t, borrower.Bytes())
	borrower.Reshape(frame.Gray, 2, 2)
	borrower.Bytes()[0] = 9
	assert.Zero(t, lender.Bytes()[0])
}

func TestValidateNamesTheShortPlane(t *testing.T) {
	f := frame.New(frame.YUV420P, 4, 4)
	require.NoError(t, f.Validate())
	f.Planes[2].Pix = f.Planes[2].Pix[:3]
	assert.ErrorContains(t, f.Validate(), "plane 2")
}

func TestLimits(t *testing.T) {
	require.NoError(t, frame.CheckSize(16384, 8192))
	require.ErrorContains(t, frame.CheckSize(16385, 1), "16384 pixels a side")
	require.ErrorContains(t, frame.CheckSize(16384, 8193), "128 megapixels")
	require.ErrorContains(t, frame.CheckSize(0, 1), "no pixels")
}

func TestRateDoesNotDriftOverAYear(t *testing.T) {
	assert.Equal(t, 31500*1001*time.Second, frame.NewRate(30000, 1001).Time(31500*30000))
}

func TestTransparentPixelsAreBlack(t *testing.T) {
	img := image.NewNRGBA(image.Rect(5, 5, 7, 6))
	img.SetNRGBA(5, 5, color.NRGBA{71, 112, 76, 0})
	img.SetNRGBA(6, 5, color.NRGBA{10, 20, 30, 255})
	assert.Equal(t, []byte{0, 0, 0, 0, 10, 20, 30, 255}, frame.FromImage(img).Row(0, 0))
}

func TestTenBitCodesFillSixteenBits(t *testing.T) {
	f := frame.New(frame.X2RGB10, 1, 1)
	copy(f.Bytes(), []byte{0x01, 0x00, 0xF8, 0xFF}) // R 1023, G 512, B 1, top bits set
	img, err := f.Image()
	require.NoError(t, err)
	assert.Equal(t, color.RGBA64{0xFFFF, 0x8020, 0x0040, 0xFFFF}, img.At(0, 0))
}
