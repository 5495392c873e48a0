package tables

import "mcadmin/internal/kinds/schema"

// No schema of this kind is published, so only what says which devices it is for is described.
func init() {
	data.registerDeviceConfiguration(&schema.Kind{
		Name:      "mcdata-ue",
		Label:     "MCData device configuration",
		Noun:      "data device configuration",
		Table:     table(func() *row { return data.deviceRoot("MCData device configuration", "What one device can do in data.") }),
		Unchecked: true,
	})
}
