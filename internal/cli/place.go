package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/areafile"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fence"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/workspace"
	"mcadmin/model/geo"
)

func (a *app) place() *cobra.Command {
	remove := a.command(spec{use: "rm NAME", short: "Forget a place; documents keep their areas", access: reads, examples: "place rm Harbour"},
		func(args []string) error {
			return a.w.Update(a.ctx, "Forget the place "+args[0], func(tx *workspace.Tx) error { return places.Remove(tx, args[0]) })
		})
	return parent("place", "Name an area once, give it to many users, and move it for all", a.placeSet(), a.placeUse(), a.placeList(), a.placeRename(), remove)
}

func (a *app) placeRename() *cobra.Command {
	s := spec{use: "rename NAME NEW-NAME", short: "Give a place another name, also in the roles that use it", access: reads}
	s.examples = "place rename Harbour 'Old harbour'"
	return a.command(s, func(args []string) error {
		return a.changeTeam("Rename the place "+args[0]+" to "+args[1], false, func(tx *workspace.Tx) (string, error) {
			return args[0] + " is now called " + args[1], places.Rename(tx, args[0], args[1])
		})
	})
}

func (a *app) placeSet() *cobra.Command {
	var flags areaFlags
	var dryRun bool
	c := a.command(spec{
		use: "set NAME FILE", short: "Name a place, or move it for all who use it", access: creates,
		examples: "place set Harbour harbour.kml\nplace set 'Valley railway' railway.gpx --corridor 200 --dry-run",
	}, func(args []string) error {
		made, err := a.makeAreas(args[1], &flags)
		if err != nil {
			return err
		}
		var shapes []geo.Shape
		for _, area := range areafile.Areas(made) {
			shapes = append(shapes, area.Shape)
		}
		a.sayMade(made, &flags)
		all, err := places.All(a.ctx, a.w)
		if err != nil {
			return err
		}
		err = a.change("Set the place "+args[0], dryRun, func(tx *workspace.Tx) error { return places.Set(tx, args[0], shapes, a.progress()) })
		if err == nil && !dryRun {
			a.note("%s", outcomeOfSet(args[0], shapes, all))
		}
		return err
	})
	flags.addTo(c)
	return dryRunFlag(c, &dryRun)
}

// outcomeOfSet says whether a name was new among the places there were, since a count of documents does not show that.
func outcomeOfSet(name string, shapes []geo.Shape, before []catalogue.Place) string {
	name = strings.Join(strings.Fields(name), " ")
	at := slices.IndexFunc(before, func(p catalogue.Place) bool { return catalogue.SameName(p.Name, name) })
	if at < 0 {
		return name + " is a new place."
	}
	old := before[at]
	if fence.SetOf(old.Shapes...).Missing(shapes) == nil && fence.SetOf(shapes...).Missing(old.Shapes) == nil {
		return old.Name + " stays where it is."
	}
	return old.Name + " has moved."
}

func (a *app) placeUse() *cobra.Command {
	var chosen targets
	var alias, group, role string
	var remove bool
	c := a.command(spec{
		use: "use NAME", short: "Make an alias active, or affiliate to a group, while inside a place", access: reads,
		examples: "place use Harbour --alias sip:port@roles.example.org --organisation 'County Fire'\n" +
			"place use Harbour --affiliate sip:harbour@example.org --for-role Firefighter",
	}, func(args []string) error {
		use := places.Use{Sort: catalogue.PlaceActivates, ID: alias}
		if alias == "" {
			use = places.Use{Sort: catalogue.PlaceJoins, ID: bareID(group)}
		}
		what, forUsers, forRole := use.Describe(use.ID, args[0]), places.Attach, roles.AttachPlace
		if remove {
			what = "No longer: " + what
			forUsers, forRole = places.Detach, roles.DetachPlace
		}
		if use.ID == "" {
			return usagef("name an alias with --alias, or a group with --affiliate")
		}
		if role != "" {
			if chosen.all || chosen.narrows() || chosen.filter.Text != "" || chosen.ids != nil {
				return usagef("--for-role is for all of a role's holders, so it takes no filters")
			}
			return a.change(what, chosen.dryRun, func(tx *workspace.Tx) error { return forRole(tx, role, args[0], use, a.progress()) })
		}
		refs, err := chosen.refs(a)
		if err != nil {
			return err
		}
		var users []string
		for _, ref := range refs {
			users = append(users, ref.ID)
		}
		return a.change(what, chosen.dryRun, func(tx *workspace.Tx) error { return forUsers(tx, args[0], use, slices.Compact(users), a.progress()) })
	})
	c.Flags().StringVar(&alias, "alias", "", "the `ID` of the functional alias that is active inside")
	c.Flags().StringVar(&group, "affiliate", "", "the `ID` of the group to be affiliated to inside")
	c.Flags().StringVar(&role, "for-role", "", "make it part of the role with this `NAME`, instead of choosing users")
	c.Flags().BoolVar(&remove, "remove", false, "end this use; the alias or membership stays")
	c.MarkFlagsMutuallyExclusive("alias", "affiliate")
	return chosen.flags(c)
}

// placeLine is a place as it is listed.
type placeLine struct {
	Name       string   `json:"name"`
	Areas      []string `json:"areas"`
	Documents  int      `json:"documents"`
	LeftBehind int      `json:"leftBehind"`
}

func (l placeLine) columns() []string {
	areas, behind := strings.Join(l.Areas, ""), ""
	if len(l.Areas) > 1 {
		areas = fmt.Sprint(len(l.Areas), " areas")
	}
	if l.LeftBehind > 0 {
		behind = fmt.Sprint(l.LeftBehind, " left behind")
	}
	return []string{l.Name, areas, fmt.Sprint("documents: ", l.Documents), behind}
}

func (a *app) placeList() *cobra.Command {
	s := spec{use: "list", short: "List the places, and how many documents use each", access: reads, lists: true, examples: "place list"}
	return a.command(s, func([]string) error {
		all, err := places.All(a.ctx, a.w)
		reading, readingErr := a.reading()
		if err = cmp.Or(err, readingErr); err != nil {
			return err
		}
		var lines []placeLine
		for _, place := range all {
			users, err := a.w.WithAreas(a.ctx, fence.SetOf(place.Shapes...).Has)
			behind, behindErr := a.w.WithAreas(a.ctx, fence.SetOf(places.LeftBehind(place, all)...).Has)
			if err = cmp.Or(err, behindErr); err != nil {
				return err
			}
			line := placeLine{Name: place.Name, Documents: len(users), LeftBehind: len(behind)}
			for _, shape := range place.Shapes {
				line.Areas = append(line.Areas, shape.Describe(reading))
			}
			lines = append(lines, line)
		}
		return table(a, lines, placeLine.columns)
	})
}
