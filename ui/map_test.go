package ui

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/places"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/maptiles"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/internal/tiles"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

const portAlias = "FunctionalAliasList/entry[sip:port@roles.example.org]/"

// fenced returns a workspace in which entering a square activates an alias of one user.
func fenced(t *testing.T) *workspace.Workspace {
	w, doc := fx.Workspace(t), fx.New(fx.User("engine-1"))
	holder := fx.Must(doc.Field(portAlias + "LocationCriteriaForActivation/EnterSpecificArea"))
	fx.Check(t, doc.Apply(editing.AddArea(holder, model.Area{Shape: specimen.Square})))
	fx.Put(t, w, doc)
	return w
}

func (u *user) dropOnMap(path string) {
	u.shell.features.dropped([]fyne.URI{storage.NewFileURI(path)})
	u.wait()
}

func fileWith(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	fx.Check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestADroppedStreetMapIsShownAndSearched(t *testing.T) {
	w := fenced(t)
	u := open(t, w)
	u.menu("Map")
	u.sees("drop a free street map file here")
	u.dropOnMap(fileWith(t, "broken.pmtiles", "PMTiles"))
	u.sees("cut short")
	u.press("Close")
	path := maptiles.MBTiles(t, map[tiles.Key][]byte{maptiles.Home: maptiles.Town(maptiles.Schemas["Protomaps"])})
	u.dropOnMap(path)
	u.sees("© OpenStreetMap contributors")
	if got := fx.Must(w.Settings(t.Context())).Get(workspace.KeyTiles); got != path || strings.Contains(u.words(), "drop a free") {
		t.Errorf("the street map is %q", got)
	}
	u.submit("Place or position", "hafenstr")
	u.sees("52.479435", "No area holds this point")
	u.press("Fit")
	u.sees("town.mbtiles has no streets in this view")
}

func TestATrackIsReplayedOnTheMapPage(t *testing.T) {
	u := open(t, fenced(t))
	u.dropOnMap(fileWith(t, "run.gpx", `<gpx><trk><name>Night run</name><trkpt lat="49.99" lon="8.005"/><trkpt lat="50.02" lon="8.005"/></trk></gpx>`))
	u.sees("Night run", "1 event", "Entering activates sip:port@roles.example.org", "1.11 km")
	u.press("All areas")
	u.sees("1 area")
}

func TestAPlaceCountsEachUserOnceAndCanBeRenamed(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "MCPTTUserID/display-name=Pump"), fx.New(fx.User("Engine 5"), "MCPTTUserID/display-name=Tender"))
	fx.Check(t, w.Update(t.Context(), "Use", func(tx *workspace.Tx) error {
		fx.Check(t, places.Set(tx, "Yard", []geo.Shape{specimen.Square}, nil))
		use := places.Use{Sort: catalogue.PlaceActivates, ID: "sip:port@roles.example.org"}
		return places.Attach(tx, "Yard", use, []string{engine4.ID, fx.User("Engine 5").ID}, nil)
	}))
	u := open(t, w)
	u.menu("Map")
	u.click("Yard")
	u.sees(" and 1 more")
	if words := u.words(); strings.Count(words, "on entering and leaving") != 2 {
		t.Errorf("two users are not two uses: %s", words)
	}
	u.press("Rename…")
	u.submit("Name of the place", "Old yard")
	u.sees("Old yard")
	if all := fx.Must(places.All(t.Context(), w)); len(all) != 1 || all[0].Name != "Old yard" {
		t.Errorf("the places are %v", all)
	}
}

func TestAFormNamesThePlaceThatAnAreaIs(t *testing.T) {
	w := fenced(t)
	fx.Check(t, w.Update(t.Context(), "Name", func(tx *workspace.Tx) error { return places.Set(tx, "Yard", []geo.Shape{specimen.Square}, nil) }))
	u := open(t, w)
	u.openAt(fx.User("engine-1"), portAlias+"LocationCriteriaForActivation/EnterSpecificArea")
	u.sees("This is the place Yard.")
}

func TestADrawnPlaceIsNotDroppedWithoutAQuestion(t *testing.T) {
	u := open(t, fenced(t))
	u.menu("Map")
	u.press("New place…")
	u.dropOnMap(fileWith(t, "yard.wkt", "POLYGON ((10 50, 10.01 50, 10.01 50.01, 10 50.01, 10 50))"))
	u.press("Use this area")
	u.press("Done")
	u.escape()
	u.press("Keep editing")
	u.submit("Name of the place", "Yard")
	u.sees("Yard", "Nobody uses it yet")
}

func TestAMoveWarnsOfSeamsAndIsNotDroppedWithoutAQuestion(t *testing.T) {
	w := fenced(t)
	fx.Check(t, w.Update(t.Context(), "Name", func(tx *workspace.Tx) error { return places.Set(tx, "Yard", []geo.Shape{specimen.Square}, nil) }))
	u := open(t, w)
	u.menu("Map")
	u.click("Yard")
	u.press("Move…")
	u.dropOnMap(fileWith(t, "yard.wkt", "MULTIPOLYGON (((10 50, 10.02 50, 10.02 50.02, 10 50)), ((10.01 50.001, 10.03 50.001, 10.03 50.02, 10.01 50.001)))"))
	u.press("Use these 2 areas")
	u.press("Done")
	u.escape()
	u.press("Keep editing")
	u.sees("Yard is several overlapping areas")
	u.press("Apply to 1 document")
	if all := fx.Must(places.All(t.Context(), w)); len(all[0].Shapes) != 2 {
		t.Errorf("the place is %v", all[0])
	}
}

func TestATileServerWithoutTilesIsNamed(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	t.Cleanup(server.Close)
	w := fenced(t)
	fx.Check(t, w.Configure(t.Context(), map[workspace.Key]string{workspace.KeyTiles: server.URL + "/{z}/{x}/{y}.png"}))
	u := open(t, w)
	u.menu("Map")
	u.sees("127.0.0.1 has no tiles for this view")
}
