"""Why a block failed, and failing blocks on demand."""
