package tables

import (
	"slices"

	"mcadmin/internal/kinds/schema"
)

var voiceDeviceNames = deviceNames{service: "MCPTT", private: "private-call", counter: "N"}

func init() {
	voice.registerDeviceConfiguration(&schema.Kind{
		Name:     "ue",
		Label:    "Device configuration",
		Noun:     "device configuration",
		Table:    table(voiceDevice),
		Sections: deviceSections,
		Check:    voiceDeviceNames.check,
	})
}

func voiceDevice() *row {
	n := voiceDeviceNames
	root := voice.inOwnDocument(voice.deviceRoot("Device configuration", "What one device can do in push-to-talk."))
	root.with(n.common(), n.onNetwork(), anyExt()).clause("TS 24.484 8.2.2")
	root.at("mcptt-UE-id").repeats()
	root.at("name").repeats().mixes()
	private := root.at("common/private-call/Max-Simul-Call-N10").schemaAllows(positive).advisory()
	private.Range = new(between(1, 4))
	rank := root.at(n.rankedPath()+"/group-priority-hierarchy").schemaAllows(anyCount).advisory().worded("Rank", "From 0, the lowest, to 7.")
	rank.Range = new(between(0, 7))
	for _, item := range []*row{root.at(n.rankedPath()), root.at(n.relayedPath())} {
		item.children = slices.Insert(item.children, 0, indexAttribute())
	}
	return root
}
