package tables

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// The kinds that have an address, and no table yet.

func init() {
	voice.register("ue-init-config", &schema.Kind{
		Name: "ue-init", Label: "Initial device configuration", Noun: "initial device configuration", Unchecked: true,
		Family: schema.InitialConfiguration, Scope: schema.Device, Stage: schema.StageDevices, Path: "users/sip:{device}/{device}",
		Element: initialElement, Namespace: initialNamespace, Table: table(deviceAddress),
	})
	for _, s := range []service{voice, video, data} {
		name, label := s.lower("%s-"), s.spell("%s ")
		if s == voice {
			name, label = "", ""
		} else {
			s.registerUntabled(name, label)
		}
		kind := &schema.Kind{
			Name: name + "ue", Label: label + "device configuration", Noun: label + "device configuration", Unchecked: true, Service: s.name,
			Family: schema.DeviceConfiguration, Scope: schema.Device, Stage: schema.StageDevices, Path: "users/{id}/{device}",
			Element: s.lower("%s-UE-configuration"), Table: table(deviceAddress),
		}
		kind.Namespace.URI = schema.Namespace(s.lower("urn:3gpp:%[1]s:%[1]sUEConfig:1.0"))
		if s == voice {
			kind.Label = "Device configuration"
		}
		s.register("ue-config", kind)
	}
}

func (s service) registerUntabled(name, label string) {
	s.registerProfile(&schema.Kind{
		Name: name + "profile", Label: label + "user profile", Noun: label + "user profile", Unchecked: true,
		Table: table(func() *row {
			return profileRoot(commonSettings(s.ownID()), offNetworkSettings(), onNetworkSettings(), nil)
		}),
	})
	s.registerConfiguration(&schema.Kind{
		Name: name + "service", Label: label + "service configuration", Noun: label + "service configuration", Unchecked: true,
		Path: s.lower("global/%s-service-config.xml"),
	})
}

func deviceAddress() *row {
	root := initialConfiguration()
	root.at("@domain").means(mark.Domain)
	root.at("@XUI-URI").means(mark.Owner)
	root.at("@Instance-ID-URN").means(mark.Instance)
	root.at("mcptt-UE-id/Instance-ID-URN").means(mark.DeviceInstances)
	return root
}
