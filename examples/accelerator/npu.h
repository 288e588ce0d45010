// Returns an instruction's number, or -1.
int npu_opcode(const char *mnemonic);

// Runs an instruction on each lane. It reads all three operands.
void npu_execute(int opcode, long lanes, double *out, const double *a, const double *b, const double *c);
