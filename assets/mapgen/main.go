// Command mapgen packs Natural Earth's coasts, borders and places into the base map. assets/README.md says where its inputs come from.
//
//	mapgen WORLD-ATLAS-FOLDER PLACES.dbf OUTPUT-FOLDER
package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/plaintext"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: mapgen WORLD-ATLAS-FOLDER PLACES.dbf OUTPUT-FOLDER")
	}
	write := func(name string, data []byte, err error) {
		var packed bytes.Buffer
		zipper, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
		_, zipErr := zipper.Write(data)
		if err = errors.Join(err, zipErr, zipper.Close(), os.WriteFile(filepath.Join(os.Args[3], name), packed.Bytes(), 0o644)); err != nil {
			log.Fatal(err)
		}
	}
	for _, scale := range []string{"50m", "10m"} {
		data, err := outlines(filepath.Join(os.Args[1], "countries-"+scale+".json"))
		write("map-"+scale+".gz", data, err)
	}
	data, err := places(os.Args[2])
	write("places.gz", data, err)
}

type geometry struct {
	Type string
	Arcs json.RawMessage
}

func (g geometry) rings() (rings [][]int) {
	var polygons [][][]int
	if g.Type == "Polygon" {
		g.Arcs = slices.Concat([]byte("["), g.Arcs, []byte("]"))
	}
	_ = json.Unmarshal(g.Arcs, &polygons) // other types have no rings
	return slices.Concat(polygons...)
}

// outlines writes the land's rings and then the borders: a count of lines, and for each a count of points and their steps, all as varints.
// Points are on the topology's grid, whose scale and origin come first, in millionths of a millionth of a degree.
func outlines(path string) ([]byte, error) {
	var topology struct {
		Transform struct{ Scale, Translate [2]float64 }
		Arcs      [][][2]int64
		Objects   map[string]struct{ Geometries []geometry }
	}
	data, err := os.ReadFile(path)
	if err = errors.Join(err, json.Unmarshal(data, &topology)); err != nil {
		return nil, err
	}
	line := func(arcs ...int) (points [][2]int64) {
		for _, index := range arcs {
			var at [2]int64
			var part [][2]int64
			for _, step := range topology.Arcs[max(index, ^index)] {
				at = [2]int64{at[0] + step[0], at[1] + step[1]}
				part = append(part, at)
			}
			if index < 0 {
				slices.Reverse(part)
			}
			points = append(points, part...)
		}
		return slices.Compact(points)
	}
	var land, borders [][][2]int64
	for _, g := range topology.Objects["land"].Geometries {
		for _, ring := range g.rings() {
			land = append(land, line(ring...))
		}
	}
	uses := map[int]int{}
	for _, country := range topology.Objects["countries"].Geometries {
		for _, index := range slices.Concat(country.rings()...) {
			uses[max(index, ^index)]++
			if uses[max(index, ^index)] == 2 {
				borders = append(borders, line(index))
			}
		}
	}
	var out []byte
	for _, n := range slices.Concat(topology.Transform.Scale[:], topology.Transform.Translate[:]) {
		out = binary.AppendVarint(out, int64(n*1e12))
	}
	for _, lines := range [][][][2]int64{land, borders} {
		out = binary.AppendVarint(out, int64(len(lines)))
		for _, points := range lines {
			out = binary.AppendVarint(out, int64(len(points)))
			var at [2]int64
			for _, p := range points {
				out, at = binary.AppendVarint(binary.AppendVarint(out, p[0]-at[0]), p[1]-at[1]), p
			}
		}
	}
	return out, nil
}

// places writes name, country, latitude and longitude with tabs between them, the most populous first.
func places(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	count, start, size := int(binary.LittleEndian.Uint32(data[4:])), int(binary.LittleEndian.Uint16(data[8:])), int(binary.LittleEndian.Uint16(data[10:]))
	columns := map[string][2]int{}
	for at, offset := 32, 1; data[at] != '\r'; at, offset = at+32, offset+int(data[at+16]) {
		columns[strings.ToLower(strings.TrimRight(string(data[at:at+11]), "\x00"))] = [2]int{offset, offset + int(data[at+16])}
	}
	records := slices.Collect(slices.Chunk(data[start:start+count*size], size))
	text := func(record []byte, name string) string {
		decoded, _ := plaintext.Decode(bytes.Trim(record[columns[name][0]:columns[name][1]], " \x00"))
		return decoded
	}
	number := func(record []byte, name string) float64 {
		n, _ := strconv.ParseFloat(text(record, name), 64)
		return n
	}
	slices.SortStableFunc(records, func(a, b []byte) int { return int(number(b, "pop_max") - number(a, "pop_max")) })
	var out []byte
	for _, r := range records {
		out = fmt.Appendf(out, "%s\t%s\t%.3f\t%.3f\n", text(r, "name"), text(r, "adm0name"), number(r, "latitude"), number(r, "longitude"))
	}
	return out, nil
}
