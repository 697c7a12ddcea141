// A video source for an eMagin chip, and a bench that dumps its pins as a hex stream.
// The picture is a red ramp across, a green ramp down and a blue chequerboard.
//
//   iverilog -g2012 -o generator generator.v
//   vvp generator +stream=dump.hex
//   framegen emulate dump.hex --panel emagin-sxga-color -o seen.png
//
// The parameters are sxga60's; set others with iverilog -Pgenerator.NAME=VALUE.
module generator;
  parameter H_ACTIVE = 1292, H_FRONT = 48, H_SYNC = 112, H_BACK = 236, H_ACTIVE_LOW = 0;
  parameter V_ACTIVE = 1024, V_FRONT = 1, V_SYNC = 3, V_BACK = 38, V_ACTIVE_LOW = 0;
  localparam H_TOTAL = H_ACTIVE + H_FRONT + H_SYNC + H_BACK;
  localparam V_TOTAL = V_ACTIVE + V_FRONT + V_SYNC + V_BACK;

  // The source. Its counters start just after the picture, so that VS comes before the first one.
  reg clock = 0;
  reg [11:0] x = 0, y = V_ACTIVE;
  always @(posedge clock)
    if (x < H_TOTAL - 1) x <= x + 1;
    else begin
      x <= 0;
      y <= y < V_TOTAL - 1 ? y + 1 : 0;
    end

  wire hs = (x >= H_ACTIVE + H_FRONT && x < H_TOTAL - H_BACK) != H_ACTIVE_LOW;
  wire vs = (y >= V_ACTIVE + V_FRONT && y < V_TOTAL - V_BACK) != V_ACTIVE_LOW;
  wire de = x < H_ACTIVE && y < V_ACTIVE;

  // The panel is dark over the lower half of its codes, so the ramps start at 512.
  wire [9:0] red = 512 + x * 511 / (H_ACTIVE - 1);
  wire [9:0] green = 512 + y * 511 / (V_ACTIVE - 1);
  wire [9:0] blue = x[6] ^ y[6] ? 1023 : 0;
  wire [29:0] data = de ? {red ^ (red >> 1), green ^ (green >> 1), blue ^ (blue >> 1)} : 0;

  // The dump: one word for each rising edge, from before VS until a line after the picture.
  string stream_file;
  integer file;
  initial begin
    if (!$value$plusargs("stream=%s", stream_file)) stream_file = "dump.hex";
    file = $fopen(stream_file, "w");
    if (file == 0) $fatal(1, "cannot write %s", stream_file);
    repeat (H_TOTAL * (V_TOTAL + V_FRONT)) begin
      #1 $fdisplay(file, "%h", {5'b0, de, vs, hs, 2'b0, data});
      clock = 1;
      #1 clock = 0;
    end
    $fclose(file);
    $finish(0);
  end
endmodule
