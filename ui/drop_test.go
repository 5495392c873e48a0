package ui

import (
	"archive/zip"
	"bytes"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	fx "mcadmin/internal/testkit/fixture"
)

const yardOutline = "POLYGON ((10 50, 10.01 50, 10.01 50.01, 10 50))"

func (u *user) dropTogether(paths ...string) {
	var uris []fyne.URI
	for _, path := range paths {
		uris = append(uris, storage.NewFileURI(path))
	}
	u.shell.features.dropped(uris)
	u.wait()
}

func zipOf(t *testing.T, name, content string) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	fx.Must(fx.Must(archive.Create(name)).Write([]byte(content)))
	fx.Check(t, archive.Close())
	return data.String()
}

func TestDroppedMapFilesReachTheMapWhateverTheirWrapping(t *testing.T) {
	u := open(t, fenced(t))
	shapefile := fileWith(t, "yard.shp", yardOutline) // the content says which format it is
	for _, paths := range [][]string{
		{fileWith(t, "yard.zip", zipOf(t, "data/yard.wkt", yardOutline))},
		{fileWith(t, "yard.json", `{"rings": [[[10,50],[10.01,50.01],[10.01,50],[10,50]]]}`)},
		{filepath.Join(filepath.Dir(shapefile), "yard.DBF"), shapefile, shapefile + ".xml"},
	} {
		u.dropTogether(paths...)
		u.press("Clear backdrop")
	}
}

func TestDroppedFilesThatCannotGoInAreNotCalledFaultyXML(t *testing.T) {
	w := fenced(t)
	backup := filepath.Join(t.TempDir(), "monday.db")
	fx.Check(t, w.Backup(t.Context(), backup))
	u := open(t, w)
	for says, paths := range map[string][]string{
		"Drop one file at a time":    {fileWith(t, "a.csv", "user"), fileWith(t, "b.csv", "user")},
		"read one by one":            {fileWith(t, "a.wkt", yardOutline), fileWith(t, "b.wkt", yardOutline)},
		"save it as .xlsx or as CSV": {fileWith(t, "staff.ods", zipOf(t, "content.xml", "<a/>"))},
		"a backup":                   {backup},
		"this is no XML document":    {fileWith(t, "team.json", `{"roles": []}`)},
		"there are no .xml files in": {fileWith(t, "notes.zip", zipOf(t, "notes.json", "{}"))},
	} {
		u.dropTogether(paths...)
		u.sees(says)
		u.seesNo("The others went in")
		u.press("Close")
	}
}
