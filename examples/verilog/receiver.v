// A test bench that plays a hex stream into a receiver, as an eMagin chip would
// see it. It counts the first frame's timing, decodes its Gray-coded pixels and
// saves them as a 10-bit PPM picture.
//
//   framegen render pattern:bars --panel emagin-sxga-color --frames 1 --format hex -o stream.hex
//   iverilog -g2012 -o receiver receiver.v
//   vvp receiver +stream=stream.hex +picture=decoded.ppm
//
// For another mode, give its clocks a frame: iverilog -Preceiver.WORDS=840000 for dvga.
module receiver;
  parameter WORDS = 1688 * 1066;  // sxga60 and sxga75

  reg [39:0] stream[0:WORDS-1];
  reg [29:0] picture[0:WORDS-1];
  string stream_file, picture_file;

  // The pins.
  reg clock = 0;
  reg [39:0] word;
  wire [29:0] data = word[29:0];
  wire hs = word[32], vs = word[33], de = word[34];

  // A stream starts in a front porch, so its first word shows both syncs idle.
  reg hs_idle, vs_idle;
  wire in_hs = hs != hs_idle, in_vs = vs != vs_idle;
  reg was_hs = 0, was_de = 0;

  integer x = 0;  // clocks since HS began
  integer lines = 0, pixels = 0;
  integer h_total = 0, h_sync = 0, h_start = 0, h_active = 0;
  integer v_sync = 0, v_start = 0, v_active = 0;

  // Each bit of the binary number is the XOR of the Gray code's bits from there up.
  function [9:0] binary(input [9:0] gray);
    begin
      binary = gray ^ (gray >> 1);
      binary = binary ^ (binary >> 2);
      binary = binary ^ (binary >> 4);
      binary = binary ^ (binary >> 8);
    end
  endfunction

  always @(posedge clock) begin
    x <= x + 1;
    if (in_hs != was_hs) begin
      was_hs <= in_hs;
      if (in_hs) begin
        h_total <= x;
        x <= 1;
        lines <= lines + 1;
        if (in_vs) v_sync <= v_sync + 1;
      end else h_sync <= x;
    end
    if (de != was_de) begin
      was_de <= de;
      if (de) begin
        h_start <= x;
        if (v_active == 0) v_start <= lines - 1;
        v_active <= v_active + 1;
      end else h_active <= x - h_start;
    end
    if (de) begin
      picture[pixels] <= data;
      pixels <= pixels + 1;
    end
  end

  task save_picture;
    integer file, i;
    begin
      file = $fopen(picture_file, "w");
      if (file == 0) $fatal(1, "cannot write %s", picture_file);
      $fdisplay(file, "P3 %0d %0d 1023", h_active, v_active);
      for (i = 0; i < pixels; i = i + 1)
        $fdisplay(file, "%0d %0d %0d", binary(picture[i][29:20]), binary(picture[i][19:10]), binary(picture[i][9:0]));
      $fclose(file);
    end
  endtask

  integer n;
  initial begin
    if (!$value$plusargs("stream=%s", stream_file)) stream_file = "stream.hex";
    $readmemh(stream_file, stream);
    if (^stream[WORDS-1] === 1'bx) $fatal(1, "%s has fewer than %0d words: set WORDS", stream_file, WORDS);

    {vs_idle, hs_idle} = stream[0][33:32];
    for (n = 0; n < WORDS; n = n + 1) begin
      word = stream[n];
      #1 clock = 1;
      #1 clock = 0;
    end

    $display("horizontal: active %0d, front %0d, sync %0d, back %0d, active %0s",
             h_active, h_total - h_start - h_active, h_sync, h_start - h_sync, hs_idle ? "low" : "high");
    $display("vertical: active %0d, front %0d, sync %0d, back %0d, active %0s",
             v_active, lines - v_start - v_active, v_sync, v_start - v_sync, vs_idle ? "low" : "high");
    if ($value$plusargs("picture=%s", picture_file)) save_picture;
    $finish(0);
  end
endmodule
