// Package model reads, edits, checks and compares the configuration documents
// of 3GPP mission-critical services without damaging what it does not understand.
//
// Each kind of document is described once, by a [Table] of [Row] values that
// mirrors its XML. A [Field] is a path of rows with the keys of the list items
// on the way; it belongs to no one document, so the same field reads a draft, the
// server's version, or a thousand profiles. A [Document] is read with
// [Document.Get], [Document.Items] and [Document.Walk], and changed only by
// applying an [Edit]. Edits are values that can be applied again to another
// copy, which is how the window edits in memory while the workspace saves.
//
//	doc, err := model.Parse(data)
//	field, err := doc.Field("allow-emergency-group-call")
//	err = doc.Apply(model.Set{Field: field, Value: "true"})
//	data = doc.Bytes()
//
// A document may be read from many goroutines, but not while it is edited.
package model
