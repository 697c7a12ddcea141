package drm

import "golang.org/x/sys/unix"

func (c *card) properties(object uint32) (map[string]property, error) {
	const most = 256 // the kernel allows an object 64
	ids, values := make([]uint32, most), make([]uint64, most)
	arg := propertiesArg{object: object, count: most, ids: address(c, ids), values: address(c, values)}
	if err := ioctl(c, reqGetProperties, &arg); err != nil {
		return nil, err
	}
	all := map[string]property{}
	for i, id := range filled(ids, arg.count) {
		bounds, enums := make([]uint64, most), make([]enumEntry, most)
		info := propertyArg{id: id, values: address(c, bounds), enums: address(c, enums), numValues: most, numEnums: most}
		if err := ioctl(c, reqGetProperty, &info); err != nil {
			return nil, err
		}
		p := property{object: object, id: id, value: values[i], most: bounds[1], choices: map[string]uint64{}}
		for _, entry := range filled(enums, info.numEnums) {
			p.choices[unix.ByteSliceToString(entry.name[:])] = entry.value
		}
		all[unix.ByteSliceToString(info.name[:])] = p
	}
	return all, nil
}

func (c *card) set(p property, value uint64) error {
	return ioctl(c, reqSetProperty, &setPropertyArg{object: p.object, property: p.id, value: value})
}

func (c *card) copyBlob(id uint64) (uint64, error) {
	blob := getBlobArg{id: uint32(id)}
	if err := ioctl(c, reqGetBlob, &blob); err != nil {
		return 0, err
	}
	data := make([]byte, blob.length)
	blob.data = address(c, data)
	if err := ioctl(c, reqGetBlob, &blob); err != nil {
		return 0, err
	}
	created := createBlobArg{data: address(c, data), length: blob.length}
	err := ioctl(c, reqCreateBlob, &created)
	return uint64(created.id), err
}

func (c *card) gamma(request uintptr, crtc uint32, ramps []uint16) error {
	size := len(ramps) / 3
	return ioctl(c, request, &gammaArg{
		crtc: crtc, size: uint32(size),
		red: address(c, ramps), green: address(c, ramps[size:]), blue: address(c, ramps[2*size:]),
	})
}
