package fleet

import "mcadmin/model"

// ProfileField returns the field of a user profile at a path.
func ProfileField(path string) model.Field { return model.TableOf(model.KindProfile).Root().At(path) }
