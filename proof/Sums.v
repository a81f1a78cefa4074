(** Counting, and sums of integers. Counting.v and Falling.v earn a whole number in each cell, so their proofs leave the
    rationals at once, through [fitness_in_integers]. *)

From Coq Require Import Bool Lia QArith.
From Mcap Require Import Problems.
Local Open Scope nat_scope.

(** * Counting *)

Lemma count_ext size f g : (forall i, i < size -> f i = g i) -> count size f = count size g.
Proof. induction size; simpl; intros H; [reflexivity|]. rewrite IHsize, H; auto. Qed.

Lemma count_split a b f : count (a + b) f = count a f + count b (fun i => f (a + i)).
Proof. induction b; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lia. Qed.

Lemma count_le size f g : (forall i, i < size -> f i = true -> g i = true) -> count size f <= count size g.
Proof.
  induction size; simpl; intros H; [lia|].
  assert (count size f <= count size g) by auto.
  destruct (f size) eqn:E; [rewrite H by auto|]; lia.
Qed.

(** A subset with as many members is the whole set. *)
Lemma count_tight size f g :
  (forall i, i < size -> f i = true -> g i = true) -> count size g <= count size f ->
  forall i, i < size -> g i = true -> f i = true.
Proof.
  induction size; simpl; intros Hsub Hcount i Hi Hg; [lia|].
  assert (count size f <= count size g) by (apply count_le; auto).
  destruct (Nat.eq_dec i size) as [->|].
  - rewrite Hg in Hcount. destruct (f size); [reflexivity | lia].
  - apply IHsize; auto; [|lia]. destruct (f size) eqn:E; [rewrite Hsub in Hcount by auto|]; lia.
Qed.

Lemma count_or size f g : count size (fun i => f i || g i) <= count size f + count size g.
Proof. induction size; simpl; [lia|]. destruct (f size), (g size); simpl; lia. Qed.

Lemma count_disjoint size f g :
  (forall i, i < size -> f i && g i = false) -> count size (fun i => f i || g i) = count size f + count size g.
Proof.
  induction size; simpl; intros H; [reflexivity|]. rewrite IHsize by auto.
  specialize (H size (Nat.lt_succ_diag_r _)). destruct (f size), (g size); easy || (simpl; lia).
Qed.

Lemma count_le_size size f : count size f <= size.
Proof. induction size; simpl; [|destruct (f size)]; lia. Qed.

Lemma count_range size f a b :
  (forall i, i < size -> f i = true <-> a <= i < b) -> count size f = min size b - a.
Proof.
  induction size; intros H; [reflexivity|]. cbn [count]. rewrite IHsize by auto.
  specialize (H size (Nat.lt_succ_diag_r _)). destruct (f size); intuition lia.
Qed.

Lemma count_none size f : (forall i, i < size -> f i = false) -> count size f = 0.
Proof. induction size; simpl; intros H; [reflexivity|]. rewrite IHsize, H; auto. Qed.

Lemma count_one size f a : a < size -> (forall i, i < size -> f i = true <-> i = a) -> count size f = 1.
Proof. intros Ha H. rewrite (count_range _ _ a (S a)); [lia|]. intros i Hi. rewrite H by assumption. lia. Qed.

Lemma count_positive size f : 0 < count size f <-> exists i, i < size /\ f i = true.
Proof.
  split.
  - induction size; simpl; [lia|]. destruct (f size) eqn:E; [eauto|].
    intros H. destruct IHsize as (i & ? & ?); [lia | eauto].
  - intros (i & Hi & E). induction Hi; simpl; [rewrite E|]; lia.
Qed.

Lemma count_unique size f a b : count size f <= 1 -> a < size -> b < size -> f a = true -> f b = true -> a = b.
Proof.
  intros Hcount Ha Hb Fa Fb. apply Nat.eqb_eq, (count_tight size (Nat.eqb a) f); auto.
  - intros i _ E%Nat.eqb_eq. congruence.
  - rewrite (count_one size (Nat.eqb a) a); auto. intros. rewrite Nat.eqb_eq. lia.
Qed.

Lemma count_at_most_one size f :
  (forall a b, a < size -> b < size -> f a = true -> f b = true -> a = b) -> count size f <= 1.
Proof.
  intros H. destruct (Nat.eq_0_gt_0_cases (count size f)) as [|(a & Ha & Fa)%count_positive]; [lia|].
  rewrite (count_one size f a); [reflexivity | assumption |]. split; [auto | congruence].
Qed.

(** * Sums *)

Fixpoint total (size : nat) (term : nat -> Z) : Z :=
  match size with 0 => 0%Z | S i => (total i term + term i)%Z end.

Lemma total_ext size f g : (forall i, i < size -> f i = g i) -> total size f = total size g.
Proof. induction size; simpl; intros H; [reflexivity|]. rewrite IHsize, H; auto. Qed.

Lemma total_le size f g : (forall i, i < size -> (f i <= g i)%Z) -> (total size f <= total size g)%Z.
Proof. induction size; simpl; intros H; [lia|]. apply Z.add_le_mono; auto. Qed.

(** A sum reaches the sum of its terms' bounds only if each term reaches its bound. *)
Lemma total_tight size f g :
  (forall i, i < size -> (f i <= g i)%Z) -> (total size g <= total size f)%Z -> forall i, i < size -> f i = g i.
Proof.
  induction size; simpl; intros Hle Htotal i Hi; [lia|].
  assert (total size f <= total size g)%Z by (apply total_le; auto).
  assert (f size <= g size)%Z by auto.
  destruct (Nat.eq_dec i size) as [->|]; [lia|]. apply IHsize; auto; lia.
Qed.

Lemma total_constant size c : total size (fun _ => c) = (Z.of_nat size * c)%Z.
Proof. induction size; cbn [total]; lia. Qed.

Lemma total_plus size f g : total size (fun i => f i + g i)%Z = (total size f + total size g)%Z.
Proof. induction size; simpl; lia. Qed.

Lemma total_swap a b f : total a (fun i => total b (f i)) = total b (fun j => total a (fun i => f i j)).
Proof. induction a; simpl; [rewrite total_constant; lia|]. rewrite total_plus, IHa. reflexivity. Qed.

Lemma total_count size (f : nat -> bool) c :
  total size (fun i => if f i then c else 0%Z) = (Z.of_nat (count size f) * c)%Z.
Proof. induction size; simpl; [reflexivity|]. destruct (f size); lia. Qed.

Lemma total_nonnegative size f : (forall i, 0 <= f i)%Z -> (0 <= total size f)%Z.
Proof. intros H. induction size; simpl; [|specialize (H size)]; lia. Qed.

Lemma term_le_total size f j : (forall i, 0 <= f i)%Z -> j < size -> (f j <= total size f)%Z.
Proof.
  intros H Hj. induction Hj as [|last]; simpl; [pose proof (total_nonnegative j f H) | specialize (H last)]; lia.
Qed.

(** Counting the cells of a matrix by rows or by columns. *)
Lemma double_counting a b (M : nat -> nat -> bool) :
  total a (fun i => Z.of_nat (count b (M i))) = total b (fun j => Z.of_nat (count a (fun i => M i j))).
Proof.
  assert (E : forall size f, Z.of_nat (count size f) = total size (fun i => if f i then 1 else 0)%Z)
    by (intros; rewrite total_count; lia).
  rewrite (total_ext a _ _ (fun i _ => E b (M i))), total_swap. apply total_ext. intros. now rewrite E.
Qed.

Lemma sum_in_integers size f g :
  (forall i, i < size -> (f i == inject_Z (g i))%Q) -> (sum size f == inject_Z (total size g))%Q.
Proof. induction size; simpl; intros H; [reflexivity|]. rewrite inject_Z_plus, IHsize, H; auto. reflexivity. Qed.

Lemma fitness_in_integers I (M : assignment) (earns : nat -> nat -> Z) :
  (forall i j, i < n I -> j < k I ->
     (inject_Z (w I j) * r I i (h I M i) * inject_Z (p I i j) * (if M i j then 1 else 0) == inject_Z (earns i j))%Q) ->
  (inject_Z (t I) <= fitness I M)%Q <-> (t I <= total (k I) (fun j => total (n I) (fun i => earns i j)))%Z.
Proof.
  intros H. rewrite Zle_Qle. unfold fitness.
  rewrite (sum_in_integers _ _ (fun j => total (n I) (fun i => earns i j))); [reflexivity|].
  intros j Hj. apply sum_in_integers. auto.
Qed.
