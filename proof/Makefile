# `make` checks the proofs and prints what each theorem assumes. It needs Coq 8.16 and its standard library.

MODULES := $(basename $(wildcard *.v))
THEOREMS := $(shell sed -nE 's/^(Theorem|Corollary|Example) (\w+).*/\2/p' Theorems.v)
LOAD_PATH := -Q . Mcap

.PHONY: check compiled assumptions recheck clean
check: assumptions recheck
compiled: $(MODULES:=.vo)

assumptions: compiled
	@mkdir -p reports
	@{ echo 'From Mcap Require Import Theorems.'; \
	   for name in $(THEOREMS); do echo "Redirect \"reports/$$name\" Print Assumptions $$name."; done; } > reports/Print.v
	@coqc -q $(LOAD_PATH) reports/Print.v
	@for name in $(THEOREMS); do \
	   printf '%-30s %s\n' "$$name" "$$(cat reports/$$name.out)"; \
	   grep -qx 'Closed under the global context' reports/$$name.out || { echo "$$name has assumptions" >&2; exit 1; }; \
	 done

# Coq's stand-alone checker also sees an admitted lemma or an axiom that no theorem uses. It skips the standard
# library, whose sealed modules it then lists as axioms, so only our own names count here.
recheck: compiled
	@mkdir -p reports
	@coqchk -silent -o $(LOAD_PATH) $(MODULES:%=-norec Mcap.%) > reports/coqchk.out 2>&1 || { cat reports/coqchk.out; exit 1; }
	@if grep 'Mcap\.' reports/coqchk.out; then echo 'these are assumed, not proved' >&2; exit 1; fi
	@echo 'coqchk accepts every file, and none has an axiom or an admitted lemma'

%.vo: %.v
	coqc -q $(LOAD_PATH) $<

Sums.vo: Problems.vo
Layout.vo Rows.vo Occurrences.vo: Sums.vo
Easy.vo Pairs.vo: Rows.vo
Rings.vo: Layout.vo Occurrences.vo Pairs.vo
Counting.vo Falling.vo: Layout.vo
Paper.vo: Counting.vo
Theorems.vo Compute.vo: Paper.vo Falling.vo Rings.vo Easy.vo

clean:
	rm -rf reports *.vo *.vok *.vos *.glob .*.aux .*.cache
