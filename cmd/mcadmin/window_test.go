//go:build linux

package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// These tests work the real binary in a real window. Positions are those at 1280x720.

const emergency = "allow-emergency-group-call"

var engine4 = fx.User("Engine 4")

func openUser(s *xdrive.Screen, name string) {
	s.Key("ctrl+2")
	s.Type(name)
	s.Key("Return")
}

// goToSetting puts the keyboard on the first setting that matches.
func goToSetting(s *xdrive.Screen, label string) {
	s.Key("ctrl+k", "ctrl+a")
	s.Type(label)
	s.Key("Return")
}

// openHarbourArea opens the editor on the area that activates the alias of Marine 1.
func openHarbourArea(s *xdrive.Screen) {
	openUser(s, "marine 1")
	s.Click(476, 99)   // Overview
	s.Click(1160, 670) // Change, beside Harbour Patrol
	s.Click(695, 474)  // the thumbnail
}

func connected(t *testing.T) (*xdrive.Screen, *fx.Server) {
	s, server := xdrive.Start(t), fx.Serve(t, practice.Options{}, fx.Example()...)
	s.Run("config", "cms", server.Root)
	s.Run("pull", "--directory")
	return s, server
}

func TestTheMainJob(t *testing.T) { doTheMainJob(t, xdrive.Start(t)) }

// doTheMainJob connects, pulls a user, edits them, fails to push while the server is away, and pushes when it is back.
func doTheMainJob(t *testing.T, s *xdrive.Screen) {
	server := fx.Serve(t, practice.Options{}, fx.Example()...)
	before := server.Holds(engine4)
	s.Open()
	s.Click(990, 262) // Connect…
	s.Type(server.Root)
	s.Key("Return")
	s.Type(engine4.ID)
	s.Key("shift+Tab", "Return") // Pull
	s.Until("the pull", func() bool { return strings.Contains(s.Run("list"), "Fire Dispatch") })
	s.Settle()
	openUser(s, "engine 4")
	goToSetting(s, "make emergency group calls")
	s.Key("space")
	s.Quit()

	plugIn := server.Unplug()
	s.Open()
	s.Key("ctrl+p", "Return")
	if status := s.Run("status"); !strings.Contains(status, "edited") || strings.Contains(status, "\n") {
		t.Fatalf("the drafts are: %s", status)
	}
	plugIn()
	s.Until("the push", func() bool {
		s.Key("Escape", "ctrl+p", "Return") // the message that the server cannot be reached may be late
		return s.Run("status") == ""
	})
	s.Quit()
	if changes := model.Diff(before, server.Holds(engine4)); len(changes) != 1 || changes[0].Field.Row().Name != emergency || changes[0].After != "Yes" {
		t.Errorf("the server changed by %v", changes)
	}
}

func TestUndoInASearchBoxLeavesTheWorkspaceAlone(t *testing.T) {
	s, _ := connected(t)
	s.Run("set", engine4.String(), "Priority=20")
	s.Open()
	s.Type("medic")
	s.Key("ctrl+z", "ctrl+z", "ctrl+z")
	if !strings.Contains(s.Run("status"), "edited") {
		t.Fatal("the edit was undone from the search box")
	}
	openUser(s, "engine 4")
	s.Key("ctrl+z")
	s.Until("the undo", func() bool { return s.Run("status") == "" })
	s.Quit()
}

func TestAFileIsImportedThroughTheNativeChooser(t *testing.T) {
	s, file := xdrive.Start(t), filepath.Join(t.TempDir(), "engine.xml")
	fx.Check(t, os.WriteFile(file, fx.New(engine4).Bytes(), 0o600))
	s.Open()
	s.Key("ctrl+i")
	s.Focus("Open File")
	s.Key("ctrl+l") // GTK drops what is typed while its box for a path is still appearing
	s.Type(file)
	s.Key("Return")
	s.Until("the import", func() bool { return strings.Contains(s.Run("list"), engine4.ID) })
}

func TestAConflictIsResolved(t *testing.T) {
	s, server := connected(t)
	s.Run("set", engine4.String(), "Priority=20", emergency+"=true")
	fx.Check(t, server.Edit(t.Context(), engine4, fx.Edits(model.KindProfile, "Priority=30", "allow-regroup=true")))
	s.Open()
	s.Key("ctrl+p", "Return")
	s.Until("the conflict", func() bool { return strings.Contains(s.Run("status"), "conflict") })
	s.Settle()
	s.Click(1205, 156) // Resolve…
	s.Key("Return")    // Keep all mine
	s.Click(1100, 640) // Finish
	s.Until("the resolution", func() bool { return !strings.Contains(s.Run("status"), "conflict") })
	s.Settle()
	s.Key("ctrl+p", "Return")
	s.Until("the push", func() bool { return s.Run("status") == "" })
	s.Quit()
	if doc := server.Holds(engine4); fx.Value(doc, "Priority")+fx.Value(doc, emergency)+fx.Value(doc, "allow-regroup") != "20truetrue" {
		t.Errorf("%s", doc.Bytes())
	}
}

func TestAnArcIsDraggedAndAPolygonDrawn(t *testing.T) {
	s, _ := connected(t)
	s.Open()
	openHarbourArea(s)
	s.Drag(475, 215, 615, 355) // the end, from north to east
	s.Click(1225, 677)         // Done
	s.Click(1210, 545)         // Draw…, for leaving
	for _, corner := range [][2]int{{475, 355}, {475, 555}, {675, 555}} {
		s.Click(corner[0], corner[1])
	}
	s.Terminate() // which must keep the polygon, though it is not closed

	doc := fx.Must(model.Parse([]byte(s.Run("cat", fx.User("Marine 1").String()))))
	areas := doc.Areas(fx.Must(doc.Field("FunctionalAliasList/entry[sip:harbour-patrol@roles.example.org]/LocationCriteriaForActivation")))
	if len(areas) != 2 {
		t.Fatalf("%v", areas)
	}
	arc, triangle := geo.Reading{}.Decode(areas[0].Shape.Arc), areas[1].Shape
	if arc.Start != 0 || math.Abs(arc.Sweep-90) > 4 || arc.Radius != 5000 {
		t.Errorf("the arc is %+v", arc)
	}
	// The map shows the circle of 5 km with a radius of some 200 pixels.
	inside, outside := arc.Centre.Travel(160, 3000), arc.Centre.Travel(110, 3000)
	if len(triangle.Corners) != 3 || !triangle.Contains(inside, geo.Reading{}) || triangle.Contains(outside, geo.Reading{}) {
		t.Errorf("the polygon is %v", triangle.Points())
	}
	t.Run("xmllint", func(t *testing.T) {
		if complaint := reference.Validate(t, 18, doc.Bytes())[0]; complaint != "" {
			t.Error(complaint)
		}
	})
}

// TestScreenshots makes the manual's pictures.
func TestScreenshots(t *testing.T) {
	dir := os.Getenv("MCADMIN_SCREENSHOTS")
	if dir == "" {
		t.Skip("`make screenshots` runs this")
	}
	s := xdrive.Start(t)
	shoot := func(name string) {
		s.Move(75, 500)
		s.Screenshot(filepath.Join(dir, name+".png"))
	}
	fx.Check(t, os.MkdirAll(dir, 0o755))
	s.Setenv("FYNE_THEME", "light")
	s.Open("demo")
	shoot("home")
	s.Key("ctrl+2")
	shoot("users")
	openUser(s, "engine 4")
	s.Key("ctrl+f", "BackSpace")
	shoot("overview")
	goToSetting(s, "make emergency group calls")
	s.Key("space")
	s.Click(500, 243) // Emergency
	shoot("editor")
	s.Key("ctrl+9")
	shoot("changes")
	s.Key("ctrl+8")
	shoot("review")
	s.Key("ctrl+7")
	shoot("map")
	openHarbourArea(s)
	s.Drag(475, 215, 345, 300)
	shoot("geofence")
	s.Click(1225, 677) // Done
	s.Click(255, 12)   // Demo
	s.Click(310, 42)
	shoot("conflict")
	s.Quit()
}
