#!/bin/sh
# microdisplay registers, version 1: two eyes
set -eu
bus=${1:?give the number of the I2C bus, as i2cdetect -l lists it}

sleep 0.02
i2cset -y "$bus" 0x0F 0x21 0x93  # left eye; 50% at 23 °C, #1 {a=b}
i2cset -y "$bus" 0x0F 0x00 0x00
sleep 0.0015
i2cset -y "$bus" 0x0E 0xFF 0x0A  # right eye
