package areafile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Choose returns the features that some options ask for. Where that is unclear, its error lists what there is to choose from.
func Choose(features []Feature, options Options) ([]Feature, error) {
	offered := where(features, options.suits)
	if offered == nil {
		offered = features
	}
	chosen := offered
	if which := strings.TrimSpace(options.Feature); which != "" {
		chosen = find(offered, which)
		if chosen == nil {
			chosen = named(features, which)
		}
		if chosen == nil && len(offered) < len(features) {
			return nil, fmt.Errorf("--feature %q does not clearly name one. Numbers count only what suits the other flags, which is %s of the file's %d:%s",
				which, count(offered), len(features), listing(offered, offered))
		}
		if chosen == nil {
			return nil, fmt.Errorf("--feature %q does not clearly name one of its %s:%s", which, count(offered), listing(offered, offered))
		}
	}
	switch oneWhole := !slices.ContainsFunc(chosen, func(f Feature) bool { return f.Whole != chosen[0].Whole }); {
	case len(chosen) == 1 || options.AllParts:
		return chosen, nil
	case oneWhole:
		return nil, fmt.Errorf("%s has %d parts; take them all with --all-parts, or one with --feature:%s",
			chosen[0].Whole, len(chosen), listing(chosen, offered))
	}
	return nil, fmt.Errorf("choose one of its %s with --feature, or take them all with --all-parts:%s", count(chosen), listing(chosen, offered))
}

// suits reports whether a feature is of the kind that the options are for.
func (o Options) suits(f Feature) bool {
	switch {
	case o.Corridor != 0:
		return f.Lines != nil
	case o.Radius != 0:
		return f.Kind == Point
	}
	return f.IsArea()
}

func where(features []Feature, holds func(Feature) bool) (found []Feature) {
	for _, f := range features {
		if holds(f) {
			found = append(found, f)
		}
	}
	return found
}

// named returns the features with a name, or with an attribute given as KEY=VALUE.
func named(features []Feature, which string) []Feature {
	which = strings.Join(strings.Fields(which), " ")
	if found := where(features, func(f Feature) bool { return sameName(f.Name, which) || sameName(f.Whole, which) }); found != nil {
		return found
	}
	key, value, _ := strings.Cut(which, "=")
	return where(features, func(f Feature) bool { return value != "" && sameName(f.attributes.get(key), value) })
}

// sameName ignores case, and the zeros before a number.
func sameName(a, b string) bool {
	first, firstErr := strconv.Atoi(a)
	second, secondErr := strconv.Atoi(b)
	return strings.EqualFold(norm.NFC.String(a), norm.NFC.String(b)) || errors.Join(firstErr, secondErr) == nil && first == second
}

var digits = regexp.MustCompile(`\d+`)

// find goes by name first. #N is a place in the list, and so is a bare number unless it could be mistaken for one in a name.
func find(features []Feature, which string) []Feature {
	if found := named(features, which); found != nil {
		return found
	}
	n, err := strconv.Atoi(strings.TrimPrefix(which, "#"))
	if err != nil || n < 1 || n > len(features) {
		return nil
	}
	at := features[n-1]
	numbers := func(f Feature) []string {
		if f.attributes.holds(f.Whole) {
			return digits.FindAllString(f.Whole, -1)
		}
		return nil // the file did not name it
	}
	hasNumber := func(f Feature) bool {
		return slices.ContainsFunc(numbers(f), func(number string) bool { return sameName(number, which) })
	}
	elsewhere := slices.ContainsFunc(features, func(f Feature) bool { return f.Whole != at.Whole && hasNumber(f) })
	onlyNumber := slices.Equal(numbers(at), []string{at.Whole}) && at.Parts < len(features)
	if !strings.HasPrefix(which, "#") && !hasNumber(at) && (elsewhere || onlyNumber) {
		return nil
	}
	return []Feature{at}
}

func count(features []Feature) string {
	noun := "area"
	if slices.ContainsFunc(features, func(f Feature) bool { return !f.IsArea() }) {
		noun = "feature"
	}
	if len(features) != 1 {
		noun += "s"
	}
	return fmt.Sprint(len(features), " ", noun)
}

// listing gives some features with their sizes, and their places among those offered.
func listing(features, offered []Feature) string {
	const most = 50
	var list strings.Builder
	next := 0
	for _, f := range features[:min(len(features), most)] {
		place := ""
		if ahead := slices.IndexFunc(offered[next:], func(other Feature) bool { return other.serial == f.serial }); ahead >= 0 {
			next += ahead + 1
			place = fmt.Sprint("#", next)
		}
		fmt.Fprintf(&list, "\n  %-4s%s: %s", place, f.Name, f.Size())
	}
	if len(features) > most {
		fmt.Fprintf(&list, "\n  and %d more", len(features)-most)
	}
	return list.String()
}

// Tracks returns the features that are one line each, and so can be travelled.
func Tracks(features []Feature) []Feature {
	return where(features, func(f Feature) bool { return len(f.Lines) == 1 })
}

// ReadTrack returns the track in a file, or the one that is named.
func ReadTrack(name, which string) (Feature, error) {
	features, err := Read(name)
	if err != nil {
		return Feature{}, err
	}
	tracks := Tracks(features)
	chosen := tracks
	if which != "" {
		chosen = find(tracks, which)
	}
	switch {
	case len(chosen) == 1:
		return chosen[0], nil
	case tracks == nil:
		return Feature{}, fmt.Errorf("%s: %w", name, NoTrack(features))
	}
	return Feature{}, fmt.Errorf("%s: choose one of its %d tracks with --feature:%s", name, len(tracks), listing(tracks, tracks))
}

// NoTrack says why none of some features is a track.
func NoTrack(features []Feature) error {
	return cmp.Or(features[0].Problem, errors.New("there is no track or unbroken line in it"))
}
