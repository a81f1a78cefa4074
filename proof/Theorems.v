(** What is proved, in the words of Problems.v.

    That 3-SAT is NP-hard is taken as known. So is that an instance of the sizes below can be written down, and an
    assignment checked, in polynomial time: there is no machine model here. So, too, is that a maximum-weight b-matching
    can be found in polynomial time, by a minimum-cost flow. *)

From Coq Require Import Lia List QArith.
From Mcap Require Import Problems Layout.
From Mcap Require Counting Paper Falling Pairs Rings Easy.
Import Paper(recipe, value, slack, paper, unary, no_lower_bounds, three_slots) ListNotations.
Local Open Scope nat_scope.

(** * The paper's construction with any numbers, on any formula *)

(** With p places and s slack customers for each clause, the instance is a YES exactly if some valuation makes between
    p - s and p literals of every clause true. *)
Theorem counting_theorem : forall (N : Counting.numbers) (f : formula),
  (forall j, (0 < Counting.value N j)%Z) ->
  let (places, slack) := (Counting.clause_places N, Counting.slack N) in
  asks_for (fun v => counts_between (places - slack) places v f) (Counting.reduce N f) (Counting.encode N f) (decode f).
Proof. exact Counting.correct. Qed.

(** In a valid assignment, no cell of preference 0 is used ... *)
Theorem property_1 : forall N f, (forall j, (0 < Counting.value N j)%Z) -> let I := Counting.reduce N f in
  forall M i j, valid I M -> i < n I -> j < k I -> M i j = true -> p I i j = Counting.value N j.
Proof. exact Counting.no_zero_cell. Qed.

(** ... whoever gets a campaign responds in full ... *)
Theorem property_2 : forall N f, (forall j, (0 < Counting.value N j)%Z) -> let I := Counting.reduce N f in
  forall M i j, valid I M -> i < n I -> j < k I -> M i j = true -> (r I i (h I M i) == 1)%Q.
Proof. exact Counting.everyone_responds. Qed.

(** ... and gets every campaign that it likes. *)
Theorem property_3 : forall N f, (forall j, (0 < Counting.value N j)%Z) -> let I := Counting.reduce N f in
  forall M i j q, valid I M -> i < n I -> j < k I -> M i j = true -> q < k I -> (0 < p I i q)%Z -> M i q = true.
Proof. exact Counting.all_or_nothing. Qed.

(** * Theorem 1 of Kim and Yoon, and its right variants *)

(** A recipe has one place more than slack customers. It needs neither of the paper's assumptions on the formula. *)
Corollary theorem_1_on_untidy_formulas : forall (R : recipe) (f : formula),
  (forall j, (0 < value R j)%Z) -> no_wider_than (slack R + 1) f ->
  reduces f (Paper.reduce R f) (Paper.encode R f) (decode f).
Proof. exact Paper.correct. Qed.

Corollary theorem_1 : forall (R : recipe) (f : formula),
  (forall j, (0 < value R j)%Z) -> 2 <= slack R -> normal f ->
  reduces f (Paper.reduce R f) (Paper.encode R f) (decode f).
Proof. intros. apply theorem_1_on_untidy_formulas, Paper.normal_is_narrow; auto. lia. Qed.

Corollary theorem_1_variants : forall (R : recipe) (f : formula),
  In R [paper; unary; no_lower_bounds; three_slots] -> normal f ->
  reduces f (Paper.reduce R f) (Paper.encode R f) (decode f).
Proof.
  intros R f [<-|[<-|[<-|[<-|[]]]]]; apply theorem_1; exact Paper.powers_positive || (simpl; lia).
Qed.

(** For m clauses, the tables have at most 9m rows and columns, and a number has at most 4m + 2 digits. *)
Theorem paper_size : forall f, normal f ->
  let m := length (clauses f) in fits (Paper.reduce paper f) (9 * m) (10 ^ Z.of_nat (4 * m + 1)).
Proof. exact Paper.paper_fits. Qed.

(** The numbers themselves are polynomial, so the hardness is strong. *)
Theorem unary_size : forall f, normal f ->
  let m := length (clauses f) in fits (Paper.reduce unary f) (9 * m) (Z.of_nat (16 * m + 4)).
Proof. exact Paper.unary_fits. Qed.

(** * The same with one shared response function that never rises *)

Theorem falling_reduces : forall f, normal f -> reduces f (Falling.reduce f) (Falling.encode f) (decode f).
Proof. exact Falling.correct. Qed.

Theorem falling_never_rises : forall f, shares_a_falling_response (Falling.reduce f).
Proof. exact Falling.reduce_falls. Qed.

Theorem falling_size : forall f, normal f ->
  let m := length (clauses f) in fits (Falling.reduce f) (6 * m + 1) (Z.of_nat (13 * m + 2)).
Proof. exact Falling.reduce_fits. Qed.

(** The witness fills every campaign, so any lower bounds up to the upper ones would do too. *)
Theorem falling_fills_every_campaign : forall f, normal f -> forall v, satisfies v f ->
  let I := Falling.reduce f in forall j, j < k I -> recommendations I (Falling.encode f v) j = upper I j.
Proof. exact Falling.encode_fills. Qed.

(** * Every response function that never rises *)

(** A function that falls somewhere is easy for rows of every length, unless it is hard. *)
Theorem curve_has_a_side : forall R c longest, falls_after R c -> easy R c longest \/ exists d, hard R c d.
Proof. exact Pairs.easy_or_hard. Qed.

(** The hard side. *)
Theorem hard_reduces : forall R c d f, hard R c d ->
  reduces f (Rings.reduce R c d f) (Rings.encode c d f) (Rings.decode f).
Proof. exact Rings.correct. Qed.

(** Everyone has the function R, there are no weights or lower bounds, and two preferences besides 0. *)
Theorem hard_is_plain : forall R c d, exists cheap dear : Z, forall f i j,
  let I := Rings.reduce R c d f in r I i = R /\ w I j = 1%Z /\ lower I j = 0 /\ In (p I i j) [0%Z; cheap; dear].
Proof. exact Rings.reduce_is_plain. Qed.

(** For a fixed R, the tables and their integers grow linearly with the formula, so the hardness is strong. *)
Theorem hard_size : forall R c d, hard R c d -> exists scale, forall f, normal f ->
  let bound := scale * (1 + length (clauses f)) in integers_fit (Rings.reduce R c d f) bound (Z.of_nat bound).
Proof. intros R c d Hhard. exists (Rings.scale R c d). intros f. exact (Rings.reduce_fits R c d f Hhard). Qed.

(** The easy side, where each customer i may have its own function and its own [c i]. Every assignment can be cut to
    rows of at most c with no loss ... *)
Theorem easy_rows_can_be_cut : forall I c, well_formed I -> (forall i, i < n I -> easy (r I i) (c i) (k I)) ->
  forall M, exists M' : assignment,
  (forall i, i < n I -> h I M' i <= c i /\ forall j, M' i j = true -> M i j = true) /\ (fitness I M <= fitness I M')%Q.
Proof. exact Easy.cut. Qed.

(** ... on which F is linear ... *)
Theorem easy_fitness_is_linear : forall I c, (forall i, i < n I -> easy (r I i) (c i) (k I)) ->
  forall M, (forall i, i < n I -> h I M i <= c i) -> (fitness I M == linear_fitness I M)%Q.
Proof. exact Easy.short_rows_are_linear. Qed.

(** ... so with no lower bounds, the instance asks the same as a flow problem. *)
Theorem easy_is_a_flow_problem : forall I c, well_formed I -> (forall i, i < n I -> easy (r I i) (c i) (k I)) ->
  (forall j, lower I j = 0) -> yes I <-> exists M, is_matching I c M /\ (inject_Z (t I) <= linear_fitness I M)%Q.
Proof. exact Easy.yes_iff_matching. Qed.

(** * The theorems' hypotheses can be met, and the numbers of the paper's Figure 1 are the published ones *)

Example falling_is_hard : hard Falling.response 1 3.
Proof.
  repeat split; try easy; try exact Falling.response_never_rises; try now destruct h as [|[|]].
  intros [|[|[|]]] ?; easy || lia.
Qed.

(** r(h) = 1/h is on the border: it earns c r(1) at every h. *)
Example one_over_h_is_easy : forall longest, easy (fun h => 1 # Pos.of_nat h) 1 longest.
Proof. repeat split; [intros h h' ? | easy | intros h _]; unfold passes, Qle, Qlt; simpl; lia. Qed.

Definition figure_1 : formula :=
  let x i := {| variable := i - 1; sign := true |} in
  let not_x i := {| variable := i - 1; sign := false |} in
  {| variables := 3;
     clauses := [[x 1; x 2; x 3]; [x 1; not_x 2; x 3]; [not_x 1; x 2; x 3]; [not_x 1; x 2; not_x 3]] |}.

Example figure_1_is_normal : normal figure_1.
Proof.
  split; [|simpl; lia].
  intros c [<-|[<-|[<-|[<-|[]]]]]; (split; [reflexivity|]); repeat (apply NoDup_cons; [simpl; lia|]); apply NoDup_nil.
Qed.

Example figure_1_numbers :
  let numbers I := (n I, k I, t I) in
  numbers (Paper.reduce paper figure_1) = (18, 7, 1114444%Z) /\ numbers (Falling.reduce figure_1) = (6, 8, 16%Z).
Proof. now split. Qed.
