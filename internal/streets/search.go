package streets

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mcadmin/internal/planar"
	"mcadmin/internal/tiles"
)

const (
	// indexedTiles is how many tiles are read for a file's places. That takes a federal state down to its hamlets.
	indexedTiles = 2500
	// nearTiles is how many tiles each way from the view are searched for streets: about 5 km at zoom 14.
	nearTiles = 3
	// nearRoom is how many names near recent views are kept.
	nearRoom = 100_000
)

// Found is something with a name. Its position is on the Web Mercator square.
type Found struct {
	Name, Noun string
	At         planar.XY
	// Zoom is one at which it is well seen.
	Zoom float64

	kind   labelKind
	folded string
}

// gazetteer is the names that have been read from an atlas.
type gazetteer struct {
	mu      sync.Mutex
	places  []Found
	indexed bool
	near    cache[tiles.Key, []Found]
}

var respelt = strings.NewReplacer("ß", "ss", "ø", "o", "ł", "l", "ı", "i", "æ", "ae", "œ", "oe", "-", " ", "’", " ", "'", " ", ".", "")

// Fold returns a name as it is compared: without case, accents and punctuation.
func Fold(name string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
	return strings.Join(strings.Fields(respelt.Replace(plain)), " ")
}

// namesIn returns a tile's names in some layers. A tile that cannot be read has none; showing it says why.
func (a *Atlas) namesIn(ctx context.Context, key tiles.Key, wanted func(role) bool) (found []Found) {
	data, _ := a.Get(ctx, key)
	c, err := decode(data, wanted)
	if err != nil {
		return nil
	}
	for _, n := range c.names {
		at := n.points[0]
		if n.class != none {
			way := newRoute(n.points)
			at = way.at(way.length() / 2)
		}
		at = at.Plus(planar.XY{X: float64(key.X), Y: float64(key.Y)}).Times(math.Ldexp(1, -key.Z))
		style := labelStyles[n.kind]
		found = append(found, Found{Name: n.text, Noun: style.noun, At: at, Zoom: min(style.to-1.5, 17), kind: n.kind, folded: Fold(n.text)})
	}
	return found
}

// index reads the places of each zoom, as far as the number of tiles allows. Of a small file it reads the streets too.
func (a *Atlas) index(ctx context.Context) (places []Found) {
	type identity struct {
		name string
		near tiles.Key
	}
	known, room := map[identity]int{}, indexedTiles
	for zoom := a.MinZoom; zoom <= a.MaxZoom; zoom++ {
		keys, _ := a.Keys(ctx, zoom, room+1) // those before a fault still count
		if len(keys) > room {
			break
		}
		room -= len(keys)
		everything := zoom == a.MaxZoom && len(keys) <= (2*nearTiles+1)*(2*nearTiles+1)
		for _, key := range keys {
			for _, f := range a.namesIn(ctx, key, func(r role) bool { return r == placeLayer || everything && r.hasNames() }) {
				id := identity{f.Name + f.Noun, keyAt(f.At, 12)}
				if i, ok := known[id]; !ok {
					known[id] = len(places)
					places = append(places, f)
				} else if f.kind <= locality {
					places[i] = f // a deeper zoom is more exact
				}
			}
		}
	}
	return places
}

func keyAt(at planar.XY, zoom int) tiles.Key {
	return tiles.Key{Z: zoom, X: int(math.Floor(math.Ldexp(at.X, zoom))), Y: int(math.Floor(math.Ldexp(at.Y, zoom)))}
}

// namesNear returns the lists of names in the tiles round a position.
func (a *Atlas) namesNear(ctx context.Context, at planar.XY, zoom int, wanted func(role) bool) (lists [][]Found) {
	centre, n, reach := keyAt(at, zoom), 1<<zoom, nearTiles
	if a.IsServer() {
		reach = 1 // it is asked for little more than is in view
	}
	for y := max(centre.Y-reach, 0); y <= min(centre.Y+reach, n-1); y++ {
		for x := centre.X - reach; x <= centre.X+reach && ctx.Err() == nil; x++ {
			key := tiles.Key{Z: zoom, X: (x%n + n) % n, Y: y}
			names, ok := a.gazetteer.near.get(key)
			if !ok {
				names = a.namesIn(ctx, key, wanted)
			}
			if ctx.Err() == nil {
				a.gazetteer.near.put(key, names, len(names)+10, nearRoom)
			}
			lists = append(lists, names)
		}
	}
	return lists
}

// Search returns the file's places, and the streets and landmarks near a position, whose names hold every word of a text.
// The first search reads much of the file, and takes a few seconds for a large one.
func (a *Atlas) Search(ctx context.Context, text string, near planar.XY, limit int) ([]Found, error) {
	const regionZoom = 10
	query := Fold(text)
	if !a.Vector || query == "" {
		return nil, nil
	}
	g := &a.gazetteer
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.indexed {
		g.places = a.index(ctx)
		g.indexed = ctx.Err() == nil
	}
	lists := append(a.namesNear(ctx, near, a.MaxZoom, role.hasNames), g.places)
	if a.MaxZoom > regionZoom && !a.IsServer() {
		lists = append(lists, a.namesNear(ctx, near, regionZoom, func(r role) bool { return r == placeLayer })...)
	}
	return best(lists, query, near, limit), ctx.Err()
}

// best puts whole names before beginnings and those before the rest, places before streets, and the nearer first.
func best(lists [][]Found, query string, near planar.XY, limit int) (chosen []Found) {
	const sameThing = 1.0 / (1 << 13) // of the world's width: a few kilometres
	words := strings.Fields(query)
	var matches []Found
	for _, list := range lists {
		for _, f := range list {
			if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(f.folded, word) }) {
				matches = append(matches, f)
			}
		}
	}
	rank := func(f Found) int {
		return slices.Index([]bool{f.folded == query, strings.HasPrefix(f.folded, query), strings.Contains(f.folded, " "+query), true}, true)
	}
	slices.SortStableFunc(matches, func(a, b Found) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(min(a.kind, station), min(b.kind, station)),
			cmp.Compare(a.At.Minus(near).Length(), b.At.Minus(near).Length()))
	})
	for _, f := range matches {
		repeats := func(other Found) bool {
			return other.folded == f.folded && other.kind == f.kind && (f.kind == city || other.At.Minus(f.At).Length() < 3*sameThing)
		}
		if len(chosen) < limit && !slices.ContainsFunc(chosen, repeats) {
			chosen = append(chosen, f)
		}
	}
	return chosen
}
