package work

import (
	"errors"
	"slices"
	"sync/atomic"
	"testing"
)

func numbers(n int) (all []int) {
	for i := range n {
		all = append(all, i)
	}
	return all
}

func TestResultsAreUsedInOrder(t *testing.T) {
	var used []int
	err := InOrder(t.Context(), numbers(1000), func(i int) (int, error) { return -i, nil }, func(_, result int) error {
		used = append(used, -result)
		return nil
	})
	if err != nil || !slices.Equal(used, numbers(1000)) {
		t.Errorf("%v: %v", err, used)
	}
}

func TestAnErrorOnEitherSideStopsTheWork(t *testing.T) {
	fault := errors.New("fault")
	failAt := func(wanted, i int) error {
		if i == wanted {
			return fault
		}
		return nil
	}
	for _, at := range []struct{ preparing, using int }{{100, -1}, {-1, 100}} {
		var prepared atomic.Int64
		last := 0
		err := InOrder(t.Context(), numbers(1000), func(i int) (int, error) {
			prepared.Add(1)
			return i, failAt(at.preparing, i)
		}, func(i, _ int) error {
			last = i
			return failAt(at.using, i)
		})
		if !errors.Is(err, fault) || last > 100 || prepared.Load() > 100+2*batchSize {
			t.Errorf("%+v: %v, after preparing %d and using %d", at, err, prepared.Load(), last)
		}
	}
}
