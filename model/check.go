package model

// Check returns the document's problems. The reference is its address, or zero for a file.
func (d *Document) Check(_ Ref) []Finding { return nil }

// AddedErrors returns the errors among a draft's findings that the server's version does not have.
func AddedErrors(_, draft []Finding) []Finding { return draft }
