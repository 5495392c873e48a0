package model

import "slices"

// Kind is a kind of document.
type Kind string

// The kinds of document. The first three have tables.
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

	ns   Namespace
	root string
}

const serviceRoot = "service-configuration-info"

var kinds = []KindInfo{
	kindOf3GPP(KindProfile, "User profile", "mcptt", "user-profile", "users/{id}/mcptt-user-profile-{index}.xml", nsProfile, "mcptt-user-profile"),
	{KindGroup, "Group", "org.openmobilealliance.groups", "application/vnd.oma.poc.groups+xml", "global/byGroupID/{id}", nsGroup, "group"},
	kindOf3GPP(KindService, "Service configuration", "mcptt", "service-config", "global/service-config.xml", nsService, serviceRoot),
	kindOf3GPP(KindUEInit, "Initial device configuration", "mcptt", "ue-init-config", "users/sip:{device}/{device}", nsUEInit, "mcptt-UE-initial-configuration"),
	kindOf3GPP(KindUE, "Device configuration", "mcptt", "ue-config", "users/{id}/{device}", "urn:3gpp:mcptt:mcpttUEConfig:1.0", "mcptt-UE-configuration"),
	kindOf3GPP(KindVideoProfile, "MCVideo user profile", "mcvideo", "user-profile", "users/{id}/mcvideo-user-profile-{index}.xml", "urn:3gpp:ns:mcvideo:user-profile:1.0", "mcvideo-user-profile"),
	kindOf3GPP(KindVideoService, "MCVideo service configuration", "mcvideo", "service-config", "global/mcvideo-service-config.xml", "urn:3gpp:ns:mcvideoServiceConfig:1.0", serviceRoot),
	kindOf3GPP(KindVideoUE, "MCVideo device configuration", "mcvideo", "ue-config", "users/{id}/{device}", "urn:3gpp:mcvideo:mcvideoUEConfig:1.0", "mcvideo-UE-configuration"),
	kindOf3GPP(KindDataProfile, "MCData user profile", "mcdata", "user-profile", "users/{id}/mcdata-user-profile-{index}.xml", "urn:3gpp:ns:mcdata:user-profile:1.0", "mcdata-user-profile"),
	kindOf3GPP(KindDataService, "MCData service configuration", "mcdata", "service-config", "global/mcdata-service-config.xml", "urn:3gpp:ns:mcdataServiceConfig:1.0", serviceRoot),
	kindOf3GPP(KindDataUE, "MCData device configuration", "mcdata", "ue-config", "users/{id}/{device}", "urn:3gpp:mcdata:mcdataUEConfig:1.0", "mcdata-UE-configuration"),
}

func kindOf3GPP(kind Kind, label, service, document, path string, ns Namespace, root string) KindInfo {
	return KindInfo{kind, label, "org.3gpp." + service + "." + document, "application/vnd.3gpp." + service + "-" + document + "+xml", path, ns, root}
}

// Kinds lists every kind but KindOther.
func Kinds() []KindInfo { return slices.Clone(kinds) }

// Info describes the kind. KindOther has a label and a media type only.
func (k Kind) Info() KindInfo {
	for _, info := range kinds {
		if info.Kind == k {
			return info
		}
	}
	return KindInfo{Kind: KindOther, Label: "Other document", MediaType: "application/xml"}
}

func kindOfRoot(ns Namespace, root string) Kind {
	for _, info := range kinds {
		if info.ns == ns && info.root == root {
			return info.Kind
		}
	}
	return KindOther
}
