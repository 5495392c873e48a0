package areafile

import (
	"archive/zip"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// companions are the endings of the files that lie beside a shapefile's .shp.
var companions = []string{".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".shp.xml"}

// WithoutCompanions leaves out the files that belong to a shapefile among some paths, since Read finds them by itself.
func WithoutCompanions(paths []string) []string {
	belonging := map[string]bool{}
	for _, path := range paths {
		if extension(path) != ".shp" {
			continue
		}
		stem := strings.TrimSuffix(path, filepath.Ext(path))
		for _, ending := range companions {
			belonging[strings.ToLower(stem+ending)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return belonging[strings.ToLower(path)] })
}

// IsMapFile reports whether a file is for Read to take or to refuse. It looks into archives and JSON, which may be anything.
func IsMapFile(path string) bool {
	switch ending := extension(path); ending {
	case ".zip":
		return holdsMapFile(path)
	case ".json":
		return mentionsGeometry(path)
	default:
		return HasExtension(path) || foreignExtensions[ending] != ""
	}
}

func holdsMapFile(path string) bool {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = archive.Close() }() // only read from
	holds := func(endings ...string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return slices.Contains(endings, extension(f.Name)) })
	}
	// XML beside a shapefile describes it. Beside any other map file it is taken for documents.
	return holds(".shp") || holds(".geojson", ".kml", ".gpx", ".wkt") && !holds(".xml")
}

var geometryKey = regexp.MustCompile(`"(?:features|geometry|geometryType|coordinates|rings)"\s*:`)

func mentionsGeometry(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read from
	start, err := io.ReadAll(io.LimitReader(file, 64<<10))
	return err == nil && geometryKey.Match(start)
}
