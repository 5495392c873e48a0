package questions

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"mcadmin/internal/fence"
	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Journey is a radio that moves along a line.
type Journey struct {
	Line    fence.Path
	Times   []time.Time // at each point, where known
	Aliases []string    // the active functional aliases; nil if not given
	Only    []model.Ref // the documents to look at; nil for all
}

// Passage is an effect at one point of a journey.
type Passage struct {
	Effect
	Metres   float64   `json:"metres"` // from the start
	Time     time.Time `json:"time,omitzero"`
	Point    geo.Point `json:"-"`
	Position string    `json:"position"`
	Entering bool      `json:"entering"`
	// AtStart says that the journey begins inside. Seam says that it leaves one area of a rule while it is within another.
	AtStart bool `json:"at_start"`
	Seam    bool `json:"seam"`
}

// When says how far along the journey it is, and at what time if that is known.
func (p Passage) When() string {
	if p.Time.IsZero() {
		return geo.FormatLength(p.Metres)
	}
	return geo.FormatLength(p.Metres) + ", " + p.Time.Format("15:04:05 MST")
}

// Remarks is the effect's condition, and what else may decide whether it happens.
func (p Passage) Remarks() string {
	switch {
	case p.AtStart:
		return p.Condition() + "; the track starts inside"
	case p.Seam:
		return p.Condition() + "; it is still inside another area of this rule, so only a radio that judges each area alone acts here"
	}
	return p.Condition()
}

// replay is a journey, with where it crosses each shape.
type replay struct {
	Journey
	reading   geo.Reading
	distances []float64
	crossings map[string][]fence.Crossing // by shapeKey
}

func shapeKey(shape geo.Shape) string { return fmt.Sprint(shape) }

// Replay returns what would switch on and off along a journey, in order.
func Replay(ctx context.Context, w *workspace.Workspace, journey Journey) ([]Passage, error) {
	settings, err := w.Settings(ctx)
	if err != nil {
		return nil, err
	}
	if journey.Times == nil {
		journey.Line.Points = journey.Line.Traced()
	}
	line := journey.Line.Points
	r := replay{Journey: journey, reading: settings.Reading(), distances: make([]float64, len(line)), crossings: map[string][]fence.Crossing{}}
	for i := 1; i < len(line); i++ {
		_, step := line[i-1].To(line[i])
		r.distances[i] = r.distances[i-1] + step
	}
	entries, err := usersOf(ctx, w, func(shape geo.Shape) bool {
		crossings := fence.Crossings(line, shape, r.reading)
		r.crossings[shapeKey(shape)] = crossings
		return crossings != nil
	})
	if err != nil {
		return nil, err
	}
	if len(journey.Only) > 0 {
		entries = slices.DeleteFunc(entries, func(e workspace.Entry) bool { return !slices.Contains(journey.Only, e.Ref) })
	}
	type passageKey struct {
		effectKey
		metres float64
		seam   bool
	}
	passages, known := []Passage{}, map[passageKey]int{}
	err = fleet.ReadEach(ctx, w, entries, nil, r.passagesIn, func(entry workspace.Entry, own []Passage) error {
		for _, passage := range own {
			key := passageKey{passage.key(), passage.Metres, passage.Seam}
			if _, ok := known[key]; !ok {
				known[key] = len(passages)
				passages = append(passages, passage)
			}
			passages[known[key]].add(entry)
		}
		return nil
	})
	slices.SortStableFunc(passages, func(a, b Passage) int { return cmp.Compare(a.Metres, b.Metres) })
	return passages, err
}

func (r replay) passagesIn(_ workspace.Entry, doc *model.Document) (passages []Passage) {
	areas := slices.DeleteFunc(doc.Areas(doc.Table().Root()), func(a model.Area) bool { return a.Damaged })
	for _, area := range areas {
		onEntering, onLeaving := kinds.Is(area.Field, mark.OnEntering), kinds.Is(area.Field, mark.OnLeaving)
		for _, crossing := range r.crossings[shapeKey(area.Shape)] {
			if onEntering && !crossing.Entering || onLeaving && crossing.Entering {
				continue
			}
			passage := r.passage(doc, area, crossing)
			passage.Seam = !crossing.AtStart && r.withinAnother(area, areas, crossing.Point)
			switch {
			case onEntering, onLeaving:
			case crossing.Entering:
				passage.Does = "Entering the area of " + passage.Does
			default:
				passage.Does = "Leaving the area of " + passage.Does
			}
			if onLeaving || !passage.Seam { // nothing changes for a radio that was inside already
				passages = append(passages, passage)
			}
		}
	}
	return passages
}

// withinAnother reports whether a point lies in another area of the same list, with the same limits.
func (r replay) withinAnother(area model.Area, areas []model.Area, p geo.Point) bool {
	limits := func(a model.Area) string { return fmt.Sprint(a.Speed, a.Heading) }
	return slices.ContainsFunc(areas, func(other model.Area) bool {
		sibling := other.Holder().String() == area.Holder().String() && limits(other) == limits(area)
		return sibling && !other.Shape.Equal(area.Shape) && other.Shape.Contains(p, r.reading)
	})
}

func (r replay) passage(doc *model.Document, area model.Area, crossing fence.Crossing) Passage {
	leg := crossing.Leg
	bearing, length := r.Line.Points[leg].To(r.Line.Points[leg+1])
	probe := Probe{Point: crossing.Point, Aliases: r.Aliases}
	if length > 0 {
		probe.Heading = new(int(math.Round(bearing)) % 360)
	}
	passage := Passage{
		Metres: math.Round(10*(r.distances[leg]+crossing.Share*length)) / 10,
		Point:  crossing.Point, Position: crossing.Point.String(), Entering: crossing.Entering, AtStart: crossing.AtStart,
	}
	if len(r.Times) == len(r.distances) && !r.Times[leg].IsZero() && !r.Times[leg+1].Before(r.Times[leg]) {
		took := r.Times[leg+1].Sub(r.Times[leg])
		passage.Time = r.Times[leg].Add(time.Duration(crossing.Share * float64(took))).Round(time.Second)
		if took > 0 {
			probe.Speed = new(int(math.Round(length / 1000 / took.Hours())))
		}
	}
	passage.Effect = probe.judge(doc, area)
	return passage
}
