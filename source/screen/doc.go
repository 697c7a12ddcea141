// Package screen adds screen capture to package source. Import it for that effect:
//
//	import _ "github.com/microdisplay/microdisplay/source/screen"
//
// source.Open then takes screen:[N][@X,Y,WxH], a screen or a region of it in
// pixels from its top left corner, and source.Devices lists the screens.
//
// On Linux it needs cgo and the X11 headers, and an X11 session, in which all
// monitors together are screen 0. On macOS it needs cgo.
package screen
