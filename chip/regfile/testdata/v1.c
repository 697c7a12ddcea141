/* microdisplay registers, version 1: two eyes */
#include <stddef.h>
#include <stdint.h>

/* For each entry in turn: pause for wait_us, then send reg and value to device. */
struct microdisplay_write {
    uint32_t wait_us;
    uint8_t device; /* 7 bits, without the read/write bit */
    uint8_t reg;
    uint8_t value;
};

const struct microdisplay_write microdisplay_startup[] = {
    {.wait_us =  20000, .device = 0x0F, .reg = 0x21, .value = 0x93}, /* left eye; 50% at 23 °C, #1 {a=b} */
    {.wait_us =      0, .device = 0x0F, .reg = 0x00, .value = 0x00},
    {.wait_us =   1500, .device = 0x0E, .reg = 0xFF, .value = 0x0A}, /* right eye */
};

const size_t microdisplay_startup_length = sizeof microdisplay_startup / sizeof microdisplay_startup[0];
