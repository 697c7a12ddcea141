#!/bin/sh
# Draws docs/images/light.png.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/framegen" ./cmd/framegen
render() { "$work/framegen" render pattern:hud "$@"; }

convert -size 804x604 'gradient:#5d8fc9-#e9dcc0' -fill '#4d5b45' -draw 'polygon 0,420 150,350 290,410 470,330 640,400 804,360 804,604 0,604' "$work/scene.png"
render --panel svga050-color -o "$work/1.png"
render --panel svga050-green -o "$work/2.png"
render --panel svga050-green --backdrop "$work/scene.png" --ambient 250 -o "$work/3.png"
render --panel svga050-color --zoom 9 -o "$work/zoomed.png"
convert "$work/zoomed.png" -crop 402x302+655+2345 +repage "$work/4.png"
montage "$work"/[1-4].png -colorspace RGB -resize 402x302 -colorspace sRGB -tile 2x2 -geometry +2+2 -depth 8 -strip docs/images/light.png
