name: CD Environment
description: Continuous delivery targets shared by a group or the whole instance.
