// Package schema is the language in which kinds of document are described, and the registry of those descriptions.
//
// It knows no kind. The descriptions are in package tables, the engine that acts on them is package model,
// and package kinds finds their rows by meaning.
package schema

import (
	"cmp"
	"slices"
	"sync"
)

// Service is one of the mission-critical services.
type Service string

// The services.
const (
	MCPTT   Service = "MCPTT"
	MCVideo Service = "MCVideo"
	MCData  Service = "MCData"
)

// Services lists the services, push-to-talk first.
func Services() []Service { return []Service{MCPTT, MCVideo, MCData} }

// Scope says what the address of a kind's documents is made of.
type Scope int

// The scopes.
const (
	Global Scope = iota + 1 // the organisation has one document
	Group                   // a group's ID
	User                    // a user's ID and an index
	Device                  // an owner, and a device's instance ID or a master's name
)

// Family gathers the kinds that do one job in different services.
type Family int

// The families.
const (
	Profile Family = iota + 1
	GroupDocument
	ServiceConfiguration
	InitialConfiguration
	DeviceConfiguration
	LocationConfiguration
)

// Server says which server keeps a kind.
type Server int

// The servers.
const (
	CMS Server = iota // the configuration management server
	GMS               // the group management server
)

// Stage orders a push, so that a document reaches the server after those that it names.
type Stage int

// The stages, first to last.
const (
	StageService Stage = iota + 1
	StageGroups
	StageUsers
	StageDevices
)

// Kind describes one kind of document.
type Kind struct {
	Name    string // as KIND is typed
	Label   string // a heading
	Noun    string // what a sentence calls one document
	Service Service
	Family  Family
	Scope   Scope
	Server  Server
	Stage   Stage

	AUID      string
	MediaType string
	// Path is the usual template of the path after the AUID, with {id}, {index} and {device}.
	Path string
	// MasterPath is the template for a document with an owner, where Path has no place for one.
	MasterPath string
	// GeneralName is the name of a master that is addressed by its owner alone.
	GeneralName string

	Element   string // the root's name
	Namespace Binding
	Imports   []Binding // declared on the root of a new document

	// Table builds the root's row. It is called once, on first use, so that commands start quickly.
	Table    func() *Row
	Sections []*Section
	// Unchecked says that no schema is to be had. The table then only leads to the address; the document stays generic.
	Unchecked bool
	// Constrained says that a server refuses what the prose forbids, with the phrases of TS 24.484 clause 8.4.2.6.
	Constrained bool
	// RulesNameOthers says that a rule names the other party, and not the user whom it permits something.
	RulesNameOthers bool
	// Parallel describes an earlier layout of the lists of groups, if the kind had one.
	Parallel *ParallelLists

	// Start is what a new document holds beyond what its rows require.
	Start []Starting
	// Check looks for what the rows alone cannot express. It may be nil.
	Check func(root Field)

	once sync.Once
	root *Row
}

// Binding is a namespace with the prefix that is usual for it.
type Binding struct {
	Prefix string
	URI    Namespace
}

// Starting is one thing in a new document.
type Starting struct {
	Path  string // as a user would type it
	Value string // a value, or the key of a list's item; without one, the field gets its rows' starting values
}

// ParallelLists describes lists whose i-th items belong to the i-th item of a list of groups.
type ParallelLists struct {
	Holders []string // the names of the element that holds them, in the anyExt beside the groups' container
	Columns []ParallelColumn
}

// ParallelColumn is one such list.
type ParallelColumn struct {
	Field string   // from a group's entry, in the present layout
	List  []string // from the element that holds the lists
	Item  string
	Value []string // from an item
}

// Root returns the row of the root element.
func (k *Kind) Root() *Row {
	k.once.Do(func() {
		k.root = &Row{Type: Container}
		if k.Table != nil {
			k.root = k.Table()
		}
		k.root.Name = k.Element
		k.root.NS = k.Namespace.URI
	})
	return k.root
}

// other stands for every document whose root no kind has.
var other = &Kind{Name: "other", Label: "Other document", Noun: "document", MediaType: "application/xml", Stage: StageUsers, Unchecked: true}

var registry []*Kind

// Register adds a kind. It must be called from an init function, and panics on a name that is taken.
func Register(kind *Kind) {
	if Named(kind.Name).Name == kind.Name {
		panic("schema: the kind " + kind.Name + " is registered twice")
	}
	registry = append(registry, kind)
	rank := func(k *Kind) int { return max(0, slices.Index(Services(), k.Service)) }
	slices.SortStableFunc(registry, func(a, b *Kind) int { return cmp.Or(rank(a)-rank(b), int(a.Family-b.Family)) })
}

// All returns the kinds by service and family. The caller must not change them.
func All() []*Kind { return registry }

// Named returns a kind, or for an unknown name the description of other documents.
func Named(name string) *Kind {
	for _, kind := range registry {
		if kind.Name == name {
			return kind
		}
	}
	return other
}

// WithRoot returns the kind that has a root element, or the description of other documents.
func WithRoot(ns Namespace, element string) *Kind {
	for _, kind := range registry {
		if kind.Namespace.URI == ns && kind.Element == element {
			return kind
		}
	}
	return other
}

// UsualPrefix returns the prefix by which a namespace is best known, or "".
func UsualPrefix(ns Namespace) string {
	bindings := []Binding{Policy, OMAPolicy, Extension}
	for _, kind := range registry {
		bindings = append(append(bindings, kind.Namespace), kind.Imports...)
	}
	for _, binding := range bindings {
		if binding.URI == ns {
			return binding.Prefix
		}
	}
	return ""
}
