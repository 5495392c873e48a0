package model

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	_ "mcadmin/internal/kinds/tables" // registers the kinds
)

// Kind is a kind of document.
type Kind string

// The kinds of document that have a name here. [Kinds] lists them all.
const (
	KindProfile      Kind = "profile"
	KindGroup        Kind = "group"
	KindService      Kind = "service"
	KindUEInit       Kind = "ue-init"
	KindUE           Kind = "ue"
	KindVideoProfile Kind = "mcvideo-profile"
	KindVideoService Kind = "mcvideo-service"
	KindVideoUE      Kind = "mcvideo-ue"
	KindDataProfile  Kind = "mcdata-profile"
	KindDataService  Kind = "mcdata-service"
	KindDataUE       Kind = "mcdata-ue"
	KindOther        Kind = "other"
)

// KindInfo says how a kind is named and where a server keeps it.
type KindInfo struct {
	Kind      Kind
	Label     string
	AUID      string
	MediaType string
	// Path is the usual template of the path after the AUID, with {id}, {index} and {device}.
	Path string
}

// Kinds lists every kind but KindOther.
func Kinds() []KindInfo {
	var all []KindInfo
	for _, kind := range schema.All() {
		all = append(all, infoOf(kind))
	}
	return all
}

// Info describes the kind. KindOther has a label and a media type only.
func (k Kind) Info() KindInfo { return infoOf(k.spec()) }

func infoOf(kind *schema.Kind) KindInfo {
	return KindInfo{Kind: Kind(kind.Name), Label: kind.Label, AUID: kind.AUID, MediaType: kind.MediaType, Path: kind.Path}
}

// spec returns the kind's description in the registry.
func (k Kind) spec() *schema.Kind { return schema.Named(string(k)) }

// EmergencyTargets returns the entries of a push-to-talk profile that say whom emergencies reach:
// group call, imminent peril call, group alert, private call and private alert.
func EmergencyTargets() []Field {
	var fields []Field
	for _, m := range mark.Targets() {
		fields = append(fields, TableOf(KindProfile).marked(m))
	}
	return fields
}
