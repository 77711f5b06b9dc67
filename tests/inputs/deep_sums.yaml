# Right: both proved. The first has no use for its thirty sums, and the second turns on all sixteen of its own.
# status: 0
# says: proved +asked
# says: proved +whole
interface:
  name: Sums
  requests: [mix(Nat), halve(Nat)]
  indications: ["mixed(Nat, Nat)", "halved(Nat, Nat)"]
  properties:
    asked: mixed(n, _)@p <~ mix(n)@p
    whole: halved(n, h)@p => n == h
component:
  name: DeepSums
  implements: Sums
  state:
    total: Nat = 0
  handlers:
    mix(n): |
      let v0 = total
      let v1 = max(v0, n + 0) - v0 / 2
      let v2 = max(v1, n + 1) - v1 / 2
      let v3 = max(v2, n + 2) - v2 / 2
      let v4 = max(v3, n + 3) - v3 / 2
      let v5 = max(v4, n + 4) - v4 / 2
      let v6 = max(v5, n + 5) - v5 / 2
      let v7 = max(v6, n + 6) - v6 / 2
      let v8 = max(v7, n + 7) - v7 / 2
      let v9 = max(v8, n + 8) - v8 / 2
      let v10 = max(v9, n + 9) - v9 / 2
      let v11 = max(v10, n + 10) - v10 / 2
      let v12 = max(v11, n + 11) - v11 / 2
      let v13 = max(v12, n + 12) - v12 / 2
      let v14 = max(v13, n + 13) - v13 / 2
      let v15 = max(v14, n + 14) - v14 / 2
      let v16 = max(v15, n + 15) - v15 / 2
      let v17 = max(v16, n + 16) - v16 / 2
      let v18 = max(v17, n + 17) - v17 / 2
      let v19 = max(v18, n + 18) - v18 / 2
      let v20 = max(v19, n + 19) - v19 / 2
      let v21 = max(v20, n + 20) - v20 / 2
      let v22 = max(v21, n + 21) - v21 / 2
      let v23 = max(v22, n + 22) - v22 / 2
      let v24 = max(v23, n + 23) - v23 / 2
      let v25 = max(v24, n + 24) - v24 / 2
      let v26 = max(v25, n + 25) - v25 / 2
      let v27 = max(v26, n + 26) - v26 / 2
      let v28 = max(v27, n + 27) - v27 / 2
      let v29 = max(v28, n + 28) - v28 / 2
      let v30 = max(v29, n + 29) - v29 / 2
      total := v30
      emit mixed(n, v30)
    halve(n): |
      let h0 = n
      let h1 = (h0 + h0) / 2
      let h2 = (h1 + h1) / 2
      let h3 = (h2 + h2) / 2
      let h4 = (h3 + h3) / 2
      let h5 = (h4 + h4) / 2
      let h6 = (h5 + h5) / 2
      let h7 = (h6 + h6) / 2
      let h8 = (h7 + h7) / 2
      emit halved(n, h8)
