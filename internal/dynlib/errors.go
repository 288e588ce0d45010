package dynlib

import "errors"

// ErrNoRegisters says that this processor cannot pass a vector of some size.
var ErrNoRegisters = errors.New("this processor has no vectors")
