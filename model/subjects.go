package model

// SingledOut returns the users and the domains that the rules name, to take them in or to leave them out.
// The rules treat all other users alike, but for whether they are members.
func (d *Document) SingledOut() (ids, domains []string) {
	ids, domains, _ = namedIn([]*Document{d})
	return ids, domains
}
