include plugins/corrections/breitwigner/module.mk
