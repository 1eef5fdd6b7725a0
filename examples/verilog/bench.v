// Runs sc_decoder on the test vectors in the current folder, and fails if any message differs.
//
// It saves the first block that differs, or the one that +block=B names (from 0), in two files:
// block.mem has its channel's values, and stages.mem has a line of ratios for each stage.
//
//   code="--length 64 --bits 32 --ebn0 2 --fixed 6,5,1 --order natural"
//   polar-automata export --form vectors $code --seed 1 --output .
//   iverilog -o bench bench.v sc_decoder.v && vvp bench
//
// To plant a fault in one device, and then find it:
//
//   iverilog -Pbench.FAULT_STAGE=3 -Pbench.FAULT_INDEX=29 -o bench bench.v sc_decoder.v && vvp bench
//   polar-automata explain $code --llr block.mem --against stages.mem

module bench;
    // These must be the sizes of the vectors. Set one with, for example, iverilog -Pbench.K=40.
    parameter LOG_N = 6, K = 32, QI = 6, QC = 5, BLOCKS = 100;
    parameter FAULT_STAGE = 0, FAULT_INDEX = 0;
    localparam N = 2**LOG_N;

    reg [QC-1:0] values [0:BLOCKS*N-1];
    reg          mask [0:N-1];
    reg [0:K-1]  expected [0:BLOCKS-1];

    reg  [QC*N-1:0] channel, next;
    reg  [N-1:0]    frozen;
    wire [N-1:0]    u;
    reg  [0:K-1]    message;
    integer block, shown, wrong, i, k, s, file;

    sc_decoder #(LOG_N, QI, QC, FAULT_STAGE, FAULT_INDEX) decoder (channel, frozen, u);

    task save_block;
        begin
            file = $fopen("block.mem", "w");
            $fdisplay(file, "// For $readmemh: the channel's values of block %0d", block);
            for (i = 0; i < N; i = i + 1) $fdisplay(file, "%h", values[block*N + i]);
            $fclose(file);

            file = $fopen("stages.mem", "w");
            $fdisplay(file, "// For $readmemh: the stages of block %0d", block);
            for (s = 0; s <= LOG_N; s = s + 1) begin
                for (i = 0; i < N; i = i + 1) $fwrite(file, "%h ", decoder.llr[s][i]);
                $fwrite(file, "\n");
            end
            $fclose(file);
            $display("Block %0d is in block.mem, and its stages are in stages.mem.", block);
        end
    endtask

    initial begin
        $readmemh("channel.mem", values);
        $readmemb("frozen.mem", mask);
        $readmemb("decoded.mem", expected);
        if (!$value$plusargs("block=%d", shown)) shown = -1;
        if (shown >= BLOCKS) $fatal(1, "There is no block %0d; the last is %0d.", shown, BLOCKS - 1);

        k = 0;
        for (i = 0; i < N; i = i + 1) begin
            frozen[i] = mask[i];
            k = k + !mask[i];
        end
        if (k !== K || ^{values[BLOCKS*N-1], expected[BLOCKS-1]} === 1'bx)
            $fatal(1, "The vectors are missing, or do not have these LOG_N, K and BLOCKS.");
        if (FAULT_STAGE && (FAULT_STAGE > LOG_N || FAULT_INDEX >= N || !(FAULT_INDEX & (N >> FAULT_STAGE))))
            $fatal(1, "No g has the output llr[%0d][%0d].", FAULT_STAGE, FAULT_INDEX);

        wrong = 0;
        for (block = 0; block < BLOCKS; block = block + 1) begin
            for (i = 0; i < N; i = i + 1) next[QC*i +: QC] = values[block*N + i];
            channel = next;
            #1 k = 0;
            for (i = 0; i < N; i = i + 1)
                if (!frozen[i]) begin
                    message[k] = u[i];
                    k = k + 1;
                end
            if (message !== expected[block]) begin
                wrong = wrong + 1;
                if (shown < 0) shown = block;
            end
            if (block == shown) save_block;
        end

        if (wrong) $fatal(1, "FAIL: %0d of %0d blocks differ.", wrong, BLOCKS);
        $display("PASS: all %0d blocks agree.", BLOCKS);
        $finish;
    end
endmodule
