// Package areafile reads boundaries, lines and points from the files of map programs, makes areas of them,
// and writes areas as GeoJSON, KML and KMZ.
package areafile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"mcadmin/internal/plaintext"
	"mcadmin/model"
)

// MaxSize is the most that a file may hold, unpacked.
const MaxSize = model.MaxDocumentSize

// Formats names what is read.
const Formats = "GeoJSON, KML, KMZ, GPX, a shapefile, Esri JSON or WKT"

var extensions = []string{".geojson", ".json", ".kml", ".kmz", ".gpx", ".shp", ".wkt"}

// HasExtension reports whether a file is named like one that Read takes.
func HasExtension(name string) bool { return slices.Contains(extensions, extension(name)) }

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

// Read returns the features in a file. Its content, not its name, says which format it has.
func Read(name string) ([]Feature, error) {
	data, err := plaintext.ReadFile(name, MaxSize)
	if err != nil {
		return nil, err
	}
	features, err := parse(data, func(extension string) ([]byte, error) {
		stem := strings.TrimSuffix(name, filepath.Ext(name))
		data, err := plaintext.ReadFile(stem+extension, MaxSize)
		if errors.Is(err, os.ErrNotExist) {
			data, err = plaintext.ReadFile(stem+strings.ToUpper(extension), MaxSize)
		}
		if errors.Is(err, os.ErrNotExist) {
			return nil, nil
		}
		return data, err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return features, nil
}

// Parse is Read for a file's content.
func Parse(data []byte) ([]Feature, error) {
	return parse(data, func(string) ([]byte, error) { return nil, nil })
}

// siblings returns the file that has the same name but another extension, or nil.
type siblings func(extension string) ([]byte, error)

func parse(data []byte, beside siblings) ([]Feature, error) {
	var records []record
	var err error
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		records, err = parseArchive(data)
	} else {
		records, err = parseFile(data, beside)
	}
	if err != nil {
		return nil, err
	}
	if features := featuresOf(records); features != nil {
		return features, nil
	}
	if i := slices.IndexFunc(records, func(r record) bool { return r.link != "" }); i >= 0 {
		return nil, fmt.Errorf("it only links to %.200s, which is not fetched; save that file, and import it", records[i].link)
	}
	return nil, errors.New("there is no polygon, line or point in it")
}

func parseFile(data []byte, beside siblings) ([]record, error) {
	if bytes.HasPrefix(data, []byte(shapefileMagic)) {
		return parseShapefile(data, beside)
	}
	if format := foreignFormat(data); format != "" {
		return nil, errForeign(format)
	}
	if isXML(data) {
		return parseXML(data)
	}
	text, err := plaintext.Decode(data)
	switch start := strings.TrimLeft(text, " \t\n\x1e"); {
	case err != nil && bytes.IndexByte(data, 0) >= 0:
	case err != nil:
		return nil, err
	case start == "":
		return nil, errors.New("it is empty")
	case strings.HasPrefix(start, "{"), strings.HasPrefix(start, "["):
		return parseJSON(text)
	case wktStart.MatchString(start):
		return parseWKT(text)
	case strings.ContainsAny(strings.SplitN(start, "\n", 2)[0], ",;\t"):
		return nil, errForeign("a table, such as CSV")
	}
	return nil, errors.New("this is not " + Formats)
}

// howToConvert ends every refusal that a map program can cure.
const howToConvert = "save it as GeoJSON in WGS 84 (EPSG:4326), with Export in QGIS or with `ogr2ogr -t_srs EPSG:4326 out.geojson FILE`"

func errForeign(format string) error {
	return fmt.Errorf("this is %s, which is not read; %s", format, howToConvert)
}

// foreignFormat names a format that is known by its first bytes but not read, or returns "".
func foreignFormat(data []byte) string {
	start := strings.ToLower(strings.Join(strings.Fields(string(data[:min(len(data), 64)])), " "))
	for _, known := range []struct{ start, name string }{
		{"sqlite format 3", "a GeoPackage or another SQLite database"}, {"fgb\x03", "FlatGeobuf"}, {"par1", "GeoParquet"},
		{"0 section", "a DXF drawing"}, {"999 ", "a DXF drawing"}, {"autocad binary", "a DXF drawing"}, {"ac10", "a DWG drawing"},
		{"!table", "a MapInfo table"}, {"version ", "MapInfo MIF"},
	} {
		if strings.HasPrefix(start, known.start) {
			return known.name
		}
	}
	return ""
}

var foreignExtensions = map[string]string{
	".gdbtable": "an Esri file geodatabase", ".gpkg": "a GeoPackage", ".gml": "GML", ".tab": "a MapInfo table",
	".mif": "MapInfo MIF", ".dxf": "a DXF drawing", ".dwg": "a DWG drawing", ".fgb": "FlatGeobuf",
}

// archive is a KMZ or another ZIP file, of which only so much is unpacked.
type archive struct {
	files []*zip.File
	room  uint64
}

func (a *archive) unpack(file *zip.File) ([]byte, error) {
	if file.UncompressedSize64 > a.room {
		return nil, fmt.Errorf("unpacked, it is larger than the limit of %d MiB", MaxSize>>20)
	}
	a.room -= file.UncompressedSize64
	inner, err := file.Open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(inner) // the reader refuses an entry that is longer than it says
	return data, errors.Join(err, inner.Close())
}

func (a *archive) parse(file *zip.File) ([]record, error) {
	data, err := a.unpack(file)
	if err != nil {
		return nil, err
	}
	stem := strings.TrimSuffix(file.Name, path.Ext(file.Name))
	return parseFile(data, func(extension string) ([]byte, error) {
		if i := slices.IndexFunc(a.files, func(f *zip.File) bool { return strings.EqualFold(f.Name, stem+extension) }); i >= 0 {
			return a.unpack(a.files[i])
		}
		return nil, nil
	})
}

// parseArchive reads every map file in an archive, so the links between a KMZ's files need no following.
func parseArchive(data []byte) (all []record, err error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the archive is damaged: %w", err)
	}
	a := archive{files: reader.File, room: MaxSize}
	var found bool
	var foreign string
	for _, file := range a.files {
		foreign = cmp.Or(foreign, foreignExtensions[extension(file.Name)])
		if !HasExtension(file.Name) || extension(file.Name) == ".kmz" || strings.Contains(file.Name, "__MACOSX") {
			continue
		}
		records, err := a.parse(file)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		found = true
		all = append(all, records...)
	}
	switch {
	case found:
		return all, nil
	case foreign != "":
		return nil, errForeign(foreign)
	}
	return nil, errors.New("the archive holds no KML, GeoJSON or GPX file, and no shapefile")
}
