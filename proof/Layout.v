(** What Counting.v and Falling.v share: the customers u1, u1', u2, ... and the campaigns C1 .. Cm, x1 .. xl, who likes
    what among them, and the way from an assignment back to a valuation. It mirrors src/reduction/layout.rs. *)

From Coq Require Import Arith Bool Lia List.
From Mcap Require Import Problems Sums.

Definition customer_of (a : literal) : nat := 2 * variable a + (if sign a then 0 else 1).
Definition literal_of (i : nat) : literal := {| variable := Nat.div2 i; sign := negb (Nat.odd i) |}.
Definition is_true (v : valuation) (a : literal) : bool := eqb (v (variable a)) (sign a).
Definition occurs (i : nat) (c : clause) : bool := existsb (fun a => customer_of a =? i) c.

Lemma customer_of_literal_of i : customer_of (literal_of i) = i.
Proof. pose proof (Nat.div2_odd i). unfold customer_of, literal_of; simpl. destruct (Nat.odd i); simpl in *; lia. Qed.

Lemma literal_of_customer_of a : literal_of (customer_of a) = a.
Proof.
  generalize (customer_of_literal_of (customer_of a)). generalize (literal_of (customer_of a)).
  destruct a as [x []]; intros [y []]; unfold customer_of; simpl; intros; f_equal; lia.
Qed.

Lemma customer_in_range a l : customer_of a < 2 * l <-> variable a < l.
Proof. unfold customer_of. destruct (sign a); lia. Qed.

Lemma variable_in_range i l : i < 2 * l -> variable (literal_of i) < l.
Proof. now rewrite <- customer_in_range, customer_of_literal_of. Qed.

Lemma occurs_iff i c : occurs i c = true <-> In (literal_of i) c.
Proof.
  unfold occurs. rewrite existsb_exists. split.
  - intros (a & Ha & <-%Nat.eqb_eq). now rewrite literal_of_customer_of.
  - intros H. exists (literal_of i). now rewrite customer_of_literal_of, Nat.eqb_refl.
Qed.

Lemma count_occurs size c : count size (fun i => occurs i c) <= length c.
Proof.
  induction c as [|a c IH]; simpl; [now rewrite count_none|]. rewrite count_or.
  rewrite (count_range _ _ (customer_of a) (S (customer_of a))); [lia|].
  intros. rewrite Nat.eqb_eq. lia.
Qed.

(** Of the two customers of a variable, exactly one is true. *)
Lemma true_customer v x i :
  (variable (literal_of i) =? x) && is_true v (literal_of i) = true <->
  i = customer_of {| variable := x; sign := v x |}.
Proof.
  unfold is_true. rewrite andb_true_iff, Nat.eqb_eq, eqb_true_iff. split.
  - intros [<- ->]. symmetry. apply customer_of_literal_of.
  - intros ->. now rewrite literal_of_customer_of.
Qed.

Lemma true_literals_by_customer f v c :
  true_literals f v c = count (2 * variables f) (fun i => occurs i c && is_true v (literal_of i)).
Proof.
  unfold true_literals. induction (variables f) as [|x IH]; [reflexivity|].
  replace (2 * S x) with (S (S (2 * x))) by lia. cbn [count]. rewrite IH.
  replace (existsb _ c) with (occurs (customer_of {| variable := x; sign := v x |}) c).
  - assert (Hpositive : 2 * x = customer_of {| variable := x; sign := true |}) by (unfold customer_of; simpl; lia).
    assert (Hnegative : S (2 * x) = customer_of {| variable := x; sign := false |}) by (unfold customer_of; simpl; lia).
    rewrite Hnegative, Hpositive, !literal_of_customer_of. unfold is_true. cbn [variable sign].
    destruct (v x); cbn [eqb]; rewrite andb_true_r, andb_false_r; cbv iota; lia.
  - apply eq_true_iff_eq. rewrite occurs_iff, literal_of_customer_of, existsb_exists. split.
    + intros H. eexists. split; [exact H|]. simpl. now rewrite Nat.eqb_refl, eqb_reflx.
    + intros ([y b] & H & [Ey%Nat.eqb_eq Eb%eqb_prop]%andb_true_iff). simpl in *. now subst.
Qed.

Section Formula.
  Variable f : formula.
  Let l := variables f.
  Let m := length (clauses f).

  Definition clause_at (j : nat) : clause := nth j (clauses f) nil.

  (** The campaign of the variable of a literal's customer. *)
  Definition own_campaign (i : nat) : nat := m + variable (literal_of i).

  (** A literal's customer likes the clauses that hold the literal, and its variable. *)
  Definition literal_likes (i j : nat) : bool := if j <? m then occurs i (clause_at j) else j =? own_campaign i.

  (** x is true when its campaign goes to u. *)
  Definition decode (M : assignment) : valuation := fun x => M (2 * x) (m + x).

  Lemma likes_own_campaign i : literal_likes i (own_campaign i) = true.
  Proof.
    unfold literal_likes, own_campaign.
    destruct (Nat.ltb_spec (m + variable (literal_of i)) m); [lia | apply Nat.eqb_refl].
  Qed.

  (** The last step of Falling.v: every clause has a literal whose customer holds its variable's one place. *)
  Lemma decode_satisfies M customers :
    2 * l <= customers ->
    (forall x, x < l -> count customers (fun i => M i (m + x)) <= 1) ->
    (forall j, j < m -> exists i, i < 2 * l /\ literal_likes i j = true /\ M i (own_campaign i) = true) ->
    satisfies (decode M) f.
  Proof.
    intros Hcustomers Hone Hserved c Hc. destruct (In_nth _ _ nil Hc) as (j & Hj & <-).
    destruct (Hserved j Hj) as (i & Hi & Hlikes & Hown). exists (literal_of i). split.
    - apply occurs_iff. unfold literal_likes in Hlikes. now rewrite (proj2 (Nat.ltb_lt j m) Hj) in Hlikes.
    - pose proof (customer_of_literal_of i) as Ei. pose proof (variable_in_range i l Hi) as Hx.
      unfold decode, customer_of, own_campaign in *. set (x := variable (literal_of i)) in *.
      destruct (sign (literal_of i)); [now replace (2 * x) with i by lia|].
      apply not_true_is_false. intros Hrival.
      enough (2 * x = i) by lia. apply (count_unique _ _ _ _ (Hone x Hx)); auto; lia.
  Qed.

  Hypothesis f_normal : normal f.

  Lemma clause_at_short j : j < m -> length (clause_at j) <= 3.
  Proof. intros Hj. apply f_normal, nth_In, Hj. Qed.

  Lemma literal_in_range j a : j < m -> In a (clause_at j) -> customer_of a < 2 * l.
  Proof.
    intros Hj Ha. apply customer_in_range, f_normal, in_map, in_concat.
    exists (clause_at j). split; [apply nth_In, Hj | exact Ha].
  Qed.

  Lemma few_literals : length (concat (clauses f)) <= 3 * m.
  Proof.
    destruct f_normal as [Hshort _]. subst m. induction (clauses f) as [|c cs IH]; [reflexivity|].
    cbn [concat length]. rewrite app_length.
    assert (length c <= 3) by (apply Hshort; now left).
    assert (length (concat cs) <= 3 * length cs) by (apply IH; intros; apply Hshort; now right). lia.
  Qed.

  (** No variable is unused, so the number of clauses measures the formula. *)
  Lemma few_variables : l <= 3 * m.
  Proof.
    rewrite <- few_literals, <- (map_length variable), <- (seq_length l 0).
    apply NoDup_incl_length; [apply seq_NoDup|]. intros x Hx%in_seq. apply f_normal, Hx.
  Qed.
End Formula.

Lemma reduces_by_witnesses f I encode decode :
  well_formed I -> (forall v, satisfies v f -> valid I (encode v)) -> (forall M, valid I M -> satisfies (decode M) f) ->
  reduces f I encode decode.
Proof.
  intros Hformed Hencode Hdecode. do 3 (split; [assumption|]).
  split; intros [witness H]; [exists (encode witness) | exists (decode witness)]; auto.
Qed.
