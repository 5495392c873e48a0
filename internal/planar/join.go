package planar

import "slices"

// Join links the lines that end where another starts or ends.
func Join[P comparable](lines [][]P) (all [][]P) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line []P) bool { return len(line) < 2 })
	ends := map[P][]int{}
	for i, line := range lines {
		if first, last := line[0], line[len(line)-1]; first != last {
			ends[first] = append(ends[first], i)
			ends[last] = append(ends[last], i)
		}
	}
	for i := range lines {
		line := slices.Clone(lines[i])
		lines[i] = nil
		if line == nil {
			continue
		}
		for range 2 {
			for end := line[len(line)-1]; end != line[0]; end = line[len(line)-1] {
				ends[end] = slices.DeleteFunc(ends[end], func(other int) bool { return lines[other] == nil })
				if len(ends[end]) == 0 {
					break
				}
				next := slices.Clone(lines[ends[end][0]])
				lines[ends[end][0]] = nil
				if next[0] != end {
					slices.Reverse(next)
				}
				line = append(line, next[1:]...)
			}
			slices.Reverse(line)
		}
		all = append(all, line)
	}
	return all
}
