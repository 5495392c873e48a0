package model

func profileTable() (*Row, []*Section) {
	return &Row{Name: "mcptt-user-profile", NS: nsProfile, Type: Container}, nil
}

func groupTable() (*Row, []*Section) { return &Row{Name: "group", NS: nsGroup, Type: Container}, nil }

func serviceTable() (*Row, []*Section) {
	return &Row{Name: "service-configuration-info", NS: nsService, Type: Container}, nil
}
