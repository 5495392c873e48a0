//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/internal/workspace"
)

// Besides the drawing, the fenced alias takes 7 clicks, counting the name's Enter, and moving the picked place 3.
func TestABuildingIsFencedForFortyUsersAndMoved(t *testing.T) {
	const (
		hotel  = "43.73895,7.42723" // the Hôtel de Paris
		casino = "43.73895,7.42830"
	)
	monaco := fx.Must(filepath.Abs(reference.Path(t, "maps", "monaco-openmaptiles.mbtiles")))
	s, path := xdrive.Start(t), filepath.Join(t.TempDir(), "w.db")
	w := fx.Must(workspace.Open(t.Context(), path, workspace.Options{Create: true}))
	for i := range 40 {
		fx.Put(t, w, fx.New(fx.User(fmt.Sprint("Engine ", i+1))))
	}
	fx.Check(t, w.Close())
	s.Setenv("MCADMIN_WORKSPACE", path)
	s.Run("config", "tiles", monaco)
	holders := func(point string) int { return strings.Count(s.Run("area", "at", point, "--json"), `"state"`) }

	s.Open()
	s.Key("ctrl+7")  // Map
	s.Click(270, 47) // New place…
	s.Click(700, 73) // the search
	s.Type("hotel de paris")
	s.Key("Return")
	s.Settle()
	s.Click(805, 73) // zoom in
	s.Click(201, 73) // Rectangle
	s.Drag(400, 290, 560, 420)
	s.Click(1227, 676) // Done
	s.Type("Hotel de Paris")
	s.Key("Return")
	s.Until("the place", func() bool { return strings.Contains(s.Run("place", "list"), "de Paris") })
	s.Settle()
	s.Click(975, 462) // Use…
	s.Type("sip:cordon@roles.example.org")
	s.Click(1040, 572) // Tick all
	s.Click(1035, 618) // Preview…
	s.Click(1030, 640) // Apply
	s.Until("both sides for 40 users", func() bool { return holders(hotel) == 80 })

	s.Settle()
	s.Click(1040, 462) // Move…
	s.Drag(470, 345, 670, 345)
	s.Click(1227, 676) // Done
	s.Click(1030, 640) // Apply
	s.Until("the move", func() bool { return holders(hotel) == 0 && holders(casino) == 80 })
	s.Settle()
	s.Key("ctrl+z")
	s.Until("one Undo", func() bool { return holders(hotel) == 80 })
}
