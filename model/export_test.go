package model

// DiffInFull is Diff without passing over what is written alike.
func DiffInFull(before, after *Document) []Change {
	var d differ
	d.compare(outlineOf(before.Root()), outlineOf(after.Root()))
	return d.changes
}
