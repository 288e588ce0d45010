// Returns an instruction's number, or -1.
int npu_opcode(const char *mnemonic);

// The cycles that all the instructions so far have taken, lane by lane.
extern long npu_cycles;

// Runs an instruction on each lane. It reads all three operands.
void npu_execute(int opcode, long lanes, double *out, const double *a, const double *b, const double *c);
