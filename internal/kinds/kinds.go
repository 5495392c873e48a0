// Package kinds says which kinds of document there are, and finds their fields by meaning.
//
// Code that works across documents names no element. It asks for a mark, and gets a zero field from a kind that has no such row:
//
//	groups := doc.Keys(kinds.Field(doc.Kind(), mark.Groups))
package kinds

import (
	"fmt"
	"sync"

	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/kinds/tables"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Location is the kind of location user configurations.
const Location model.Kind = "location"

// Description is what the registry holds of a kind.
type Description struct {
	*schema.Kind
	Service model.Service // "" for a kind that all services share
}

// Of describes a kind. For one that is not registered, it describes other documents.
func Of(kind model.Kind) Description {
	described := schema.Named(string(kind))
	return Description{described, model.Service(described.Service)}
}

// Checked reports whether a kind has a table, and so forms and checks.
func Checked(kind model.Kind) bool { return !Of(kind).Unchecked }

// Services lists the services, push-to-talk first.
func Services() []model.Service { return []model.Service{model.MCPTT, model.MCVideo, model.MCData} }

// All lists every kind but that of other documents.
func All() []model.Kind { return where(func(*schema.Kind) bool { return true }) }

// WithTables lists the kinds that have a table.
func WithTables() []model.Kind { return where(func(k *schema.Kind) bool { return !k.Unchecked }) }

// WithScope lists the kinds whose addresses have one form.
func WithScope(scope schema.Scope) []model.Kind {
	return where(func(k *schema.Kind) bool { return k.Scope == scope })
}

// InFamily lists the kinds that do one job, push-to-talk's first.
func InFamily(family schema.Family) []model.Kind {
	return where(func(k *schema.Kind) bool { return k.Family == family })
}

// For returns the kind of a family that serves a service, or "". A kind of no one service serves them all.
func For(family schema.Family, service model.Service) model.Kind {
	for _, k := range schema.All() {
		if k.Family == family && (k.Service == schema.Service(service) || k.Service == "") {
			return model.Kind(k.Name)
		}
	}
	return ""
}

func where(fits func(*schema.Kind) bool) []model.Kind {
	var found []model.Kind
	for _, k := range schema.All() {
		if fits(k) {
			found = append(found, model.Kind(k.Name))
		}
	}
	return found
}

// IsFixedTarget reports whether a value of mark.TargetChoice always takes the target that the profile names.
func IsFixedTarget(choice string) bool { return schema.IsFixedTarget(choice) }

// Answers reports whether a document can be the one at an address: it is of that kind, and its content names no other.
// Only what the content states is compared, so a location document answers for every index.
func Answers(doc *model.Document, ref model.Ref) bool {
	if doc.Kind() != ref.Kind {
		return false
	}
	own, err := doc.Ref()
	switch k := Of(ref.Kind); {
	case err != nil, k.Scope == schema.Global, k.Scope == schema.Device, k.Family == schema.LocationConfiguration:
		return true
	case k.Scope == schema.User && ref.Index != model.AnyIndex && own.Index != ref.Index:
		return false
	}
	return sipid.Same(own.ID, ref.ID)
}

// Hash returns a text that changes whenever a table does, so that what was derived from the tables can be made again.
func Hash() string { return hash() }

var hash = sync.OnceValue(func() string { return fmt.Sprintf("%x-%d", tables.Digest(), len(schema.All())) })
