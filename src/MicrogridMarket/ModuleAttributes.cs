// Clearing each call's stack frame slows a run. So no stackalloc in this project starts out as zeros.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
