package memo

import "testing"

func TestEachAnswerIsWorkedOutOnce(t *testing.T) {
	var squares Table[int, int]
	worked := 0
	for _, n := range []int{2, 3, 2, 3} {
		got := squares.Get(n, func() int {
			worked++
			return n * n
		})
		if got != n*n {
			t.Errorf("the square of %d is %d", n, got)
		}
	}
	if worked != 2 {
		t.Errorf("%d answers were worked out", worked)
	}
}
