package tables

import "mcadmin/internal/kinds/schema"

var videoDeviceNames = deviceNames{service: "MCVIDEO", private: "MCVIDEO-Private-Call", counter: "Nc"}

func init() {
	video.registerDeviceConfiguration(&schema.Kind{
		Name:     "mcvideo-ue",
		Label:    "MCVideo device configuration",
		Noun:     "video device configuration",
		Table:    table(videoDevice),
		Sections: deviceSections,
		Check:    checkVideoDevice,
	})
}

func videoDevice() *row {
	n := videoDeviceNames
	root := video.inOwnDocument(video.deviceRoot("MCVideo device configuration", "What one device can do in video."))
	root.with(n.common(), n.onNetwork(), anyExt().required()).openStart().clause("TS 24.484 9.2.2")
	root.at("mcvideo-UE-id").repeats()
	root.at("name").repeats().mixes()
	root.at(n.rankedPath()).plain()
	// The schema wants exactly one relayed group, while TS 23.281 allows none or several.
	root.at(n.relayedPath()).required().advisory().plain().Help += " The schema wants exactly one, even with relaying off."
	return root
}

func checkVideoDevice(root schema.Field) {
	videoDeviceNames.check(root)
	relayed := root.At(videoDeviceNames.relayedPath())
	if count := len(relayed.Items()); count > 1 {
		relayed.Report(warning(schema.RuleDevice, "There are %d relayed groups. The schema allows only one, so a strict server refuses this.", count))
	}
}
