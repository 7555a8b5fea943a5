% Runs Octave's own tests of five functions. Prints each one's log, and then its counts.
compiled = fullfile (__octave_config_info__ ("octtestsdir"), "libinterp", "corefcn");
files = [fullfile(compiled, {"svd.cc-tst", "pinv.cc-tst"}), {"null", "orth", "rank"}];
for file = files
  rand ("state", 0);
  randn ("state", 0);
  [passed, total] = test (file{1}, "quiet", stdout);
  [~, name] = fileparts (file{1});
  printf ("counted %s %d %d\n", name, passed, total);
endfor
