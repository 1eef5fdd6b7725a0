// A successive-cancellation decoder in fixed point, for x = u·F^⊗n in the natural order.
//
// It is combinational: LOG_N stages of N/2 butterflies. Ratios flow from the channel (stage 0) to the
// bits (stage LOG_N), and partial sums flow back. There is no loop, since g waits only for earlier bits.

module sc_decoder #(
    parameter LOG_N = 6,
    parameter QI = 6,            // the bits of an inner value
    parameter QC = 5,            // the bits of a channel's value
    // To plant a fault, name the g whose output is llr[FAULT_STAGE][FAULT_INDEX]. Stage 0 means no fault.
    parameter FAULT_STAGE = 0,
    parameter FAULT_INDEX = 0
) (
    input  wire [QC*2**LOG_N-1:0] channel,  // value i is channel[QC*i +: QC], and is positive for a 0
    input  wire [2**LOG_N-1:0]    frozen,
    output wire [2**LOG_N-1:0]    u
);
    localparam N = 2**LOG_N;
    localparam signed [QC-1:0] MOST = 2**(QC-1) - 1;

    wire signed [QI-1:0] llr [0:LOG_N][0:N-1];
    wire                 sum [0:LOG_N][0:N-1];

    genvar s, i;
    generate
        for (i = 0; i < N; i = i + 1) begin : ends
            // The range is symmetric, so that negating a value cannot overflow.
            wire signed [QC-1:0] value = channel[QC*i +: QC];
            assign llr[0][i] = value < -MOST ? -MOST : value;
            // A negative ratio is a 1. A tie and a frozen bit are 0.
            assign u[i] = llr[LOG_N][i] < 0 && !frozen[i];
            assign sum[LOG_N][i] = u[i];
        end

        for (s = 1; s <= LOG_N; s = s + 1) begin : stage
            for (i = 0; i < N; i = i + 1) begin : row
                localparam J = i + (N >> s);  // the other row of the butterfly
                if ((i & (N >> s)) == 0) begin : pair
                    butterfly #(.QI(QI), .FAULTY(s == FAULT_STAGE && J == FAULT_INDEX)) device (
                        .a(llr[s-1][i]), .b(llr[s-1][J]), .earlier(sum[s][i]), .f(llr[s][i]), .g(llr[s][J])
                    );
                    assign sum[s-1][i] = sum[s][i] ^ sum[s][J];
                    assign sum[s-1][J] = sum[s][J];
                end
            end
        end
    endgenerate
endmodule

// f is min-sum. g is b + a, or b - a if the partial sum of the earlier bits is 1, clipped to QI bits.
module butterfly #(
    parameter QI = 6,
    parameter FAULTY = 0  // 1 gives a the wrong sign in g
) (
    input  wire signed [QI-1:0] a, b,
    input  wire                 earlier,
    output wire signed [QI-1:0] f, g
);
    localparam signed [QI:0] MOST = 2**(QI-1) - 1;

    wire signed [QI-1:0] size_a = a < 0 ? -a : a;
    wire signed [QI-1:0] size_b = b < 0 ? -b : b;
    wire signed [QI-1:0] least = size_a < size_b ? size_a : size_b;
    assign f = (a < 0) != (b < 0) ? -least : least;

    wire signed [QI:0] total = earlier != FAULTY ? b - a : b + a;
    assign g = total > MOST ? MOST : total < -MOST ? -MOST : total;
endmodule
