package areafile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"mcadmin/model/geo"
)

const shapefileMagic = "\x00\x00\x27\x0a"

// The types of shapes. Those with heights or measures are 10 or 20 higher, and start alike.
const (
	shapePoint   = 1
	shapeLine    = 3
	shapePolygon = 5
	shapePoints  = 8
)

var errShortShape = errors.New("it is cut short")

// parseShapefile reads a .shp file with the attributes of its .dbf, if its .prj allows.
func parseShapefile(data []byte, beside siblings) (all []record, err error) {
	const fileHeader, recordHeader = 100, 8
	definition, definitionErr := beside(".prj")
	table, tableErr := beside(".dbf")
	codePage, codePageErr := beside(".cpg")
	if err := cmp.Or(definitionErr, tableErr, codePageErr, checkDefinition(string(definition))); err != nil {
		return nil, err
	}
	rows := parseTable(table, string(codePage))
	for at, n := fileHeader, 0; at+recordHeader <= len(data); n++ {
		end := int64(at+recordHeader) + 2*int64(binary.BigEndian.Uint32(data[at+4:]))
		r, err := parseShape(data[at+recordHeader : min(end, int64(len(data)))])
		if err != nil {
			return nil, fmt.Errorf("shape %d of the shapefile: %w", n+1, err)
		}
		at = int(min(end, int64(len(data))))
		if n < len(rows) {
			r.attributes = rows[n]
		}
		if n >= len(rows) || rows[n] != nil {
			all = append(all, r)
		}
	}
	return all, nil
}

func parseShape(data []byte) (record, error) {
	const typeAndBox = 36
	r, short := record{inDegrees: true}, false
	count := func(at int) int {
		if at+4 > len(data) || int64(binary.LittleEndian.Uint32(data[at:])) > int64(len(data))+32 {
			short = true
			return 0
		}
		return int(binary.LittleEndian.Uint32(data[at:]))
	}
	points := func(at, from, to int) (all []geo.Point) {
		short = short || at+16*to > len(data) || from > to
		number := func(at int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(data[at:])) }
		for i := from; !short && i < to; i++ {
			all = append(all, geo.Point{Lon: number(at + 16*i), Lat: number(at + 16*i + 8)})
		}
		return all
	}
	switch kind := count(0); {
	case kind > 30:
		return r, errForeign("a shapefile of solids")
	case kind%10 == shapePoint:
		r.points = points(4, 0, 1)
	case kind%10 == shapePoints:
		r.points = points(typeAndBox+4, 0, count(typeAndBox))
	case kind%10 == shapeLine, kind%10 == shapePolygon:
		const starts = typeAndBox + 8
		parts := count(typeAndBox)
		for part := 0; part < parts && !short; part++ {
			end := count(typeAndBox + 4)
			if part+1 < parts {
				end = count(starts + 4*part + 4)
			}
			r.lines = append(r.lines, points(starts+4*parts, count(starts+4*part), end))
		}
		if kind%10 == shapePolygon {
			r.polygons = polygonsOf(r.lines)
			r.lines = nil
		}
	}
	if short {
		return r, errShortShape
	}
	return r, nil
}

// parseTable reads as many rows of a dBASE table as are whole. A deleted row is nil.
func parseTable(data []byte, codePage string) (rows []attributes) {
	const header, descriptor = 32, 32
	if len(data) < header {
		return nil
	}
	start, width := int(binary.LittleEndian.Uint16(data[8:])), int(binary.LittleEndian.Uint16(data[10:]))
	for ; width > 0 && start+width <= len(data); start += width {
		row, cells := attributes{}, data[start+1:start+width]
		for at := header; at+descriptor <= start && data[at] != '\r' && data[at+16] > 0 && int(data[at+16]) <= len(cells); at += descriptor {
			name, _, _ := bytes.Cut(data[at:at+11], []byte{0})
			value := strings.Trim(tableText(cells[:data[at+16]], codePage), " \x00")
			if data[at+11] != 'C' && strings.Contains(value, ".") {
				value = strings.TrimSuffix(strings.TrimRight(value, "0"), ".")
			}
			row.set(tableText(name, codePage), value)
			cells = cells[data[at+16]:]
		}
		if data[start] == '*' {
			row = nil
		}
		rows = append(rows, row)
	}
	return rows
}

// tableText decodes by the code page that the .cpg file names. Without one, text that is not UTF-8 is Western, as Esri's programs have it.
func tableText(data []byte, codePage string) string {
	name := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(codePage)), "ansi ")
	name = cmp.Or(map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}[name], name)
	from, err := htmlindex.Get(name)
	if err != nil {
		from, err = htmlindex.Get("windows-" + name)
	}
	if err != nil && utf8.Valid(data) {
		return string(data)
	}
	if err != nil {
		from = charmap.Windows1252
	}
	text, _ := from.NewDecoder().Bytes(data) // what cannot be read shows as a replacement mark
	return string(text)
}
