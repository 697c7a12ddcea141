//go:build screen

package main

// Screen capture is left out by default because on Linux it needs the X11 headers.
import _ "github.com/microdisplay/microdisplay/source/screen"
