package fleet

import "mcadmin/model"

// The lists and fields that tie push-to-talk documents together.
const (
	PathMembers  = "list-service/list/entry"
	PathGroups   = "OnNetwork/MCPTTGroupInfo/entry"
	PathImplicit = "OnNetwork/ImplicitAffiliations/entry"
	PathAliases  = "OnNetwork/anyExt/FunctionalAliasList/entry"
	PathName     = "Common/MCPTTUserID/display-name"
)

// ProfileField returns the field of a user profile at a path.
func ProfileField(path string) model.Field { return model.TableOf(model.KindProfile).Root().At(path) }

// GroupField returns the field of a group at a path.
func GroupField(path string) model.Field { return model.TableOf(model.KindGroup).Root().At(path) }
