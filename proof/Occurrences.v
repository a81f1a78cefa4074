(** The occurrences of a formula's literals, numbered in the order of reading, and the ring that those of each variable
    form. *)

From Coq Require Import Arith Bool Lia List.
From Mcap Require Import Problems Sums.

Definition literal_in (cs : list clause) (o : nat) : literal := nth o (concat cs) {| variable := 0; sign := true |}.

Fixpoint clause_in (cs : list clause) (o : nat) : nat :=
  match cs with nil => 0 | c :: rest => if o <? length c then 0 else S (clause_in rest (o - length c)) end.

Lemma clause_in_range cs : forall o, o < length (concat cs) -> clause_in cs o < length cs.
Proof.
  induction cs as [|c cs IH]; cbn [concat clause_in length]; intros o; [easy|]. rewrite app_length.
  specialize (IH (o - length c)). destruct (Nat.ltb_spec o (length c)); lia.
Qed.

Lemma count_nth (test : literal -> bool) c default :
  count (length c) (fun o => test (nth o c default)) = length (filter test c).
Proof.
  induction c as [|a c IH]; [reflexivity|]. change (length (a :: c)) with (1 + length c). rewrite count_split.
  simpl. rewrite IH. now destruct (test a).
Qed.

(** The occurrences of clause j are its literals. *)
Lemma count_in_clause test cs : forall j,
  count (length (concat cs)) (fun o => (j =? clause_in cs o) && test (literal_in cs o)) =
  length (filter test (nth j cs nil)).
Proof.
  unfold literal_in. induction cs as [|c cs IH]; intros j; [now destruct j|].
  cbn [concat clause_in]. rewrite app_length, count_split.
  erewrite (count_ext (length c)), (count_ext (length (concat cs))); cycle 1.
  - intros o _. rewrite app_nth2_plus, (proj2 (Nat.ltb_ge _ _)), Nat.add_comm, Nat.add_sub by lia. reflexivity.
  - intros o Ho. rewrite app_nth1, (proj2 (Nat.ltb_lt _ _)) by assumption. reflexivity.
  - destruct j; simpl; [rewrite count_nth | rewrite IH]; rewrite count_none; auto.
Qed.

Lemma filter_misses {A} (test : A -> bool) items :
  length (filter test items) < length items <-> exists a, In a items /\ test a = false.
Proof.
  assert (Hle : forall items, length (filter test items) <= length items).
  { intros l. induction l as [|a l]; simpl; [|destruct (test a); simpl]; lia. }
  rewrite <- Exists_exists. induction items as [|a items IH]; [now rewrite Exists_nil|].
  rewrite Exists_cons, <- IH. specialize (Hle items). simpl. destruct (test a); simpl; intuition (easy || lia).
Qed.

Section Rings.
  (** There are q occurrences, each of some variable. *)
  Variables (q : nat) (variable_of : nat -> nat).

  (** The last occurrence of x before [limit]. *)
  Fixpoint latest (x limit : nat) : option nat :=
    match limit with 0 => None | S o => if variable_of o =? x then Some o else latest x o end.

  Definition last_occurrence (x : nat) : nat := match latest x q with Some o => o | None => 0 end.

  Definition previous (o : nat) : nat :=
    match latest (variable_of o) o with Some before => before | None => last_occurrence (variable_of o) end.

  Lemma latest_spec x limit :
    match latest x limit with
    | Some found => found < limit /\ variable_of found = x /\ forall o, o < limit -> variable_of o = x -> o <= found
    | None => forall o, o < limit -> variable_of o <> x
    end.
  Proof.
    induction limit; simpl; [easy|]. destruct (Nat.eqb_spec (variable_of limit) x); [repeat split; lia|].
    destruct (latest x limit); [repeat split; try lia|]; intros o Ho;
      (destruct (Nat.eq_dec o limit) as [->|]; [easy | apply IHlimit; lia]).
  Qed.

  Lemma last_spec o : o < q ->
    let last := last_occurrence (variable_of o) in o <= last < q /\ variable_of last = variable_of o.
  Proof.
    intros Ho. unfold last_occurrence. pose proof (latest_spec (variable_of o) q) as H.
    destruct (latest _ q); [intuition | now destruct (H o)].
  Qed.

  Lemma previous_in_ring o : o < q -> previous o < q /\ variable_of (previous o) = variable_of o.
  Proof.
    intros Ho. unfold previous. pose proof (latest_spec (variable_of o) o). pose proof (last_spec o Ho).
    destruct (latest _ o); simpl in *; lia.
  Qed.

  (** Only the first occurrence looks to the last. *)
  Lemma previous_between before o : before < o -> variable_of before = variable_of o -> before <= previous o < o.
  Proof.
    intros Hbefore Hsame. unfold previous. pose proof (latest_spec (variable_of o) o) as H.
    destruct (latest _ o); [intuition | now destruct (H before)].
  Qed.

  Lemma previous_cases o : previous o < o \/ previous o = last_occurrence (variable_of o).
  Proof. unfold previous. pose proof (latest_spec (variable_of o) o). destruct (latest _ o); intuition. Qed.

  Lemma previous_injective a b : a < q -> b < q -> previous a = previous b -> a = b.
  Proof.
    intros Ha Hb E. destruct (previous_in_ring a Ha) as [_ Va], (previous_in_ring b Hb) as [_ Vb].
    assert (Hsame : variable_of a = variable_of b) by congruence.
    pose proof (previous_between a b). pose proof (previous_between b a).
    pose proof (previous_cases a). pose proof (previous_cases b).
    pose proof (last_spec a Ha). pose proof (last_spec b Hb). rewrite Hsame in *. simpl in *. lia.
  Qed.

  (** If truth passes on from each occurrence to the next, the whole ring agrees. *)
  Lemma ring_agrees (says : nat -> bool) :
    (forall o, o < q -> says (previous o) = true -> says o = true) ->
    forall o, o < q -> says o = says (last_occurrence (variable_of o)).
  Proof.
    intros Hstep o Ho. apply eq_true_iff_eq. split.
    - intros Hsays. destruct (last_spec o Ho) as [Hlater Hsame]. revert Hlater Hsame.
      generalize (last_occurrence (variable_of o)). intros later. induction later as [later IH] using lt_wf_ind.
      intros Hlater Hsame. destruct (Nat.eq_dec o later) as [<-|]; [assumption|].
      pose proof (previous_between o later). pose proof (previous_in_ring later). apply Hstep, IH; lia.
    - induction o as [o IH] using lt_wf_ind. intros Hlast. apply (Hstep o Ho).
      destruct (previous_in_ring o Ho) as [? Hsame], (previous_cases o) as [| ->]; [|assumption].
      apply IH; congruence.
  Qed.
End Rings.
