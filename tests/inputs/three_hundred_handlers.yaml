# The cost of a proof follows the handlers that bear on it.
# status: 0
# says: proved +honest
import: [perfect_link]
types:
  Note:
    - K0(Nat)
    - K1(Nat)
    - K2(Nat)
    - K3(Nat)
    - K4(Nat)
    - K5(Nat)
    - K6(Nat)
    - K7(Nat)
    - K8(Nat)
    - K9(Nat)
    - K10(Nat)
    - K11(Nat)
    - K12(Nat)
    - K13(Nat)
    - K14(Nat)
    - K15(Nat)
    - K16(Nat)
    - K17(Nat)
    - K18(Nat)
    - K19(Nat)
    - K20(Nat)
    - K21(Nat)
    - K22(Nat)
    - K23(Nat)
    - K24(Nat)
    - K25(Nat)
    - K26(Nat)
    - K27(Nat)
    - K28(Nat)
    - K29(Nat)
    - K30(Nat)
    - K31(Nat)
    - K32(Nat)
    - K33(Nat)
    - K34(Nat)
    - K35(Nat)
    - K36(Nat)
    - K37(Nat)
    - K38(Nat)
    - K39(Nat)
    - K40(Nat)
    - K41(Nat)
    - K42(Nat)
    - K43(Nat)
    - K44(Nat)
    - K45(Nat)
    - K46(Nat)
    - K47(Nat)
    - K48(Nat)
    - K49(Nat)
    - K50(Nat)
    - K51(Nat)
    - K52(Nat)
    - K53(Nat)
    - K54(Nat)
    - K55(Nat)
    - K56(Nat)
    - K57(Nat)
    - K58(Nat)
    - K59(Nat)
    - K60(Nat)
    - K61(Nat)
    - K62(Nat)
    - K63(Nat)
    - K64(Nat)
    - K65(Nat)
    - K66(Nat)
    - K67(Nat)
    - K68(Nat)
    - K69(Nat)
    - K70(Nat)
    - K71(Nat)
    - K72(Nat)
    - K73(Nat)
    - K74(Nat)
    - K75(Nat)
    - K76(Nat)
    - K77(Nat)
    - K78(Nat)
    - K79(Nat)
    - K80(Nat)
    - K81(Nat)
    - K82(Nat)
    - K83(Nat)
    - K84(Nat)
    - K85(Nat)
    - K86(Nat)
    - K87(Nat)
    - K88(Nat)
    - K89(Nat)
    - K90(Nat)
    - K91(Nat)
    - K92(Nat)
    - K93(Nat)
    - K94(Nat)
    - K95(Nat)
    - K96(Nat)
    - K97(Nat)
    - K98(Nat)
    - K99(Nat)
    - K100(Nat)
    - K101(Nat)
    - K102(Nat)
    - K103(Nat)
    - K104(Nat)
    - K105(Nat)
    - K106(Nat)
    - K107(Nat)
    - K108(Nat)
    - K109(Nat)
    - K110(Nat)
    - K111(Nat)
    - K112(Nat)
    - K113(Nat)
    - K114(Nat)
    - K115(Nat)
    - K116(Nat)
    - K117(Nat)
    - K118(Nat)
    - K119(Nat)
    - K120(Nat)
    - K121(Nat)
    - K122(Nat)
    - K123(Nat)
    - K124(Nat)
    - K125(Nat)
    - K126(Nat)
    - K127(Nat)
    - K128(Nat)
    - K129(Nat)
    - K130(Nat)
    - K131(Nat)
    - K132(Nat)
    - K133(Nat)
    - K134(Nat)
    - K135(Nat)
    - K136(Nat)
    - K137(Nat)
    - K138(Nat)
    - K139(Nat)
    - K140(Nat)
    - K141(Nat)
    - K142(Nat)
    - K143(Nat)
    - K144(Nat)
    - K145(Nat)
    - K146(Nat)
    - K147(Nat)
    - K148(Nat)
    - K149(Nat)
    - K150(Nat)
    - K151(Nat)
    - K152(Nat)
    - K153(Nat)
    - K154(Nat)
    - K155(Nat)
    - K156(Nat)
    - K157(Nat)
    - K158(Nat)
    - K159(Nat)
    - K160(Nat)
    - K161(Nat)
    - K162(Nat)
    - K163(Nat)
    - K164(Nat)
    - K165(Nat)
    - K166(Nat)
    - K167(Nat)
    - K168(Nat)
    - K169(Nat)
    - K170(Nat)
    - K171(Nat)
    - K172(Nat)
    - K173(Nat)
    - K174(Nat)
    - K175(Nat)
    - K176(Nat)
    - K177(Nat)
    - K178(Nat)
    - K179(Nat)
    - K180(Nat)
    - K181(Nat)
    - K182(Nat)
    - K183(Nat)
    - K184(Nat)
    - K185(Nat)
    - K186(Nat)
    - K187(Nat)
    - K188(Nat)
    - K189(Nat)
    - K190(Nat)
    - K191(Nat)
    - K192(Nat)
    - K193(Nat)
    - K194(Nat)
    - K195(Nat)
    - K196(Nat)
    - K197(Nat)
    - K198(Nat)
    - K199(Nat)
    - K200(Nat)
    - K201(Nat)
    - K202(Nat)
    - K203(Nat)
    - K204(Nat)
    - K205(Nat)
    - K206(Nat)
    - K207(Nat)
    - K208(Nat)
    - K209(Nat)
    - K210(Nat)
    - K211(Nat)
    - K212(Nat)
    - K213(Nat)
    - K214(Nat)
    - K215(Nat)
    - K216(Nat)
    - K217(Nat)
    - K218(Nat)
    - K219(Nat)
    - K220(Nat)
    - K221(Nat)
    - K222(Nat)
    - K223(Nat)
    - K224(Nat)
    - K225(Nat)
    - K226(Nat)
    - K227(Nat)
    - K228(Nat)
    - K229(Nat)
    - K230(Nat)
    - K231(Nat)
    - K232(Nat)
    - K233(Nat)
    - K234(Nat)
    - K235(Nat)
    - K236(Nat)
    - K237(Nat)
    - K238(Nat)
    - K239(Nat)
    - K240(Nat)
    - K241(Nat)
    - K242(Nat)
    - K243(Nat)
    - K244(Nat)
    - K245(Nat)
    - K246(Nat)
    - K247(Nat)
    - K248(Nat)
    - K249(Nat)
    - K250(Nat)
    - K251(Nat)
    - K252(Nat)
    - K253(Nat)
    - K254(Nat)
    - K255(Nat)
    - K256(Nat)
    - K257(Nat)
    - K258(Nat)
    - K259(Nat)
    - K260(Nat)
    - K261(Nat)
    - K262(Nat)
    - K263(Nat)
    - K264(Nat)
    - K265(Nat)
    - K266(Nat)
    - K267(Nat)
    - K268(Nat)
    - K269(Nat)
    - K270(Nat)
    - K271(Nat)
    - K272(Nat)
    - K273(Nat)
    - K274(Nat)
    - K275(Nat)
    - K276(Nat)
    - K277(Nat)
    - K278(Nat)
    - K279(Nat)
    - K280(Nat)
    - K281(Nat)
    - K282(Nat)
    - K283(Nat)
    - K284(Nat)
    - K285(Nat)
    - K286(Nat)
    - K287(Nat)
    - K288(Nat)
    - K289(Nat)
    - K290(Nat)
    - K291(Nat)
    - K292(Nat)
    - K293(Nat)
    - K294(Nat)
    - K295(Nat)
    - K296(Nat)
    - K297(Nat)
    - K298(Nat)
    - K299(Nat)
interface:
  name: Wide
  requests: [start(Node, Nat)]
  indications: [done(Nat)]
  properties:
    honest: done(n)@p <~ start(_, n)@_
component:
  name: Many
  implements: Wide
  uses:
    pl: PerfectLink<Note>
  state:
    f0: Nat = 0
    f1: Nat = 0
    f2: Nat = 0
    f3: Nat = 0
    f4: Nat = 0
    f5: Nat = 0
    f6: Nat = 0
    f7: Nat = 0
    f8: Nat = 0
    f9: Nat = 0
    f10: Nat = 0
    f11: Nat = 0
    f12: Nat = 0
    f13: Nat = 0
    f14: Nat = 0
    f15: Nat = 0
    f16: Nat = 0
    f17: Nat = 0
    f18: Nat = 0
    f19: Nat = 0
    f20: Nat = 0
    f21: Nat = 0
    f22: Nat = 0
    f23: Nat = 0
    f24: Nat = 0
    f25: Nat = 0
    f26: Nat = 0
    f27: Nat = 0
    f28: Nat = 0
    f29: Nat = 0
    f30: Nat = 0
    f31: Nat = 0
    f32: Nat = 0
    f33: Nat = 0
    f34: Nat = 0
    f35: Nat = 0
    f36: Nat = 0
    f37: Nat = 0
    f38: Nat = 0
    f39: Nat = 0
    f40: Nat = 0
    f41: Nat = 0
    f42: Nat = 0
    f43: Nat = 0
    f44: Nat = 0
    f45: Nat = 0
    f46: Nat = 0
    f47: Nat = 0
    f48: Nat = 0
    f49: Nat = 0
    f50: Nat = 0
    f51: Nat = 0
    f52: Nat = 0
    f53: Nat = 0
    f54: Nat = 0
    f55: Nat = 0
    f56: Nat = 0
    f57: Nat = 0
    f58: Nat = 0
    f59: Nat = 0
    f60: Nat = 0
    f61: Nat = 0
    f62: Nat = 0
    f63: Nat = 0
    f64: Nat = 0
    f65: Nat = 0
    f66: Nat = 0
    f67: Nat = 0
    f68: Nat = 0
    f69: Nat = 0
    f70: Nat = 0
    f71: Nat = 0
    f72: Nat = 0
    f73: Nat = 0
    f74: Nat = 0
    f75: Nat = 0
    f76: Nat = 0
    f77: Nat = 0
    f78: Nat = 0
    f79: Nat = 0
    f80: Nat = 0
    f81: Nat = 0
    f82: Nat = 0
    f83: Nat = 0
    f84: Nat = 0
    f85: Nat = 0
    f86: Nat = 0
    f87: Nat = 0
    f88: Nat = 0
    f89: Nat = 0
    f90: Nat = 0
    f91: Nat = 0
    f92: Nat = 0
    f93: Nat = 0
    f94: Nat = 0
    f95: Nat = 0
    f96: Nat = 0
    f97: Nat = 0
    f98: Nat = 0
    f99: Nat = 0
    f100: Nat = 0
    f101: Nat = 0
    f102: Nat = 0
    f103: Nat = 0
    f104: Nat = 0
    f105: Nat = 0
    f106: Nat = 0
    f107: Nat = 0
    f108: Nat = 0
    f109: Nat = 0
    f110: Nat = 0
    f111: Nat = 0
    f112: Nat = 0
    f113: Nat = 0
    f114: Nat = 0
    f115: Nat = 0
    f116: Nat = 0
    f117: Nat = 0
    f118: Nat = 0
    f119: Nat = 0
    f120: Nat = 0
    f121: Nat = 0
    f122: Nat = 0
    f123: Nat = 0
    f124: Nat = 0
    f125: Nat = 0
    f126: Nat = 0
    f127: Nat = 0
    f128: Nat = 0
    f129: Nat = 0
    f130: Nat = 0
    f131: Nat = 0
    f132: Nat = 0
    f133: Nat = 0
    f134: Nat = 0
    f135: Nat = 0
    f136: Nat = 0
    f137: Nat = 0
    f138: Nat = 0
    f139: Nat = 0
    f140: Nat = 0
    f141: Nat = 0
    f142: Nat = 0
    f143: Nat = 0
    f144: Nat = 0
    f145: Nat = 0
    f146: Nat = 0
    f147: Nat = 0
    f148: Nat = 0
    f149: Nat = 0
    f150: Nat = 0
    f151: Nat = 0
    f152: Nat = 0
    f153: Nat = 0
    f154: Nat = 0
    f155: Nat = 0
    f156: Nat = 0
    f157: Nat = 0
    f158: Nat = 0
    f159: Nat = 0
    f160: Nat = 0
    f161: Nat = 0
    f162: Nat = 0
    f163: Nat = 0
    f164: Nat = 0
    f165: Nat = 0
    f166: Nat = 0
    f167: Nat = 0
    f168: Nat = 0
    f169: Nat = 0
    f170: Nat = 0
    f171: Nat = 0
    f172: Nat = 0
    f173: Nat = 0
    f174: Nat = 0
    f175: Nat = 0
    f176: Nat = 0
    f177: Nat = 0
    f178: Nat = 0
    f179: Nat = 0
    f180: Nat = 0
    f181: Nat = 0
    f182: Nat = 0
    f183: Nat = 0
    f184: Nat = 0
    f185: Nat = 0
    f186: Nat = 0
    f187: Nat = 0
    f188: Nat = 0
    f189: Nat = 0
    f190: Nat = 0
    f191: Nat = 0
    f192: Nat = 0
    f193: Nat = 0
    f194: Nat = 0
    f195: Nat = 0
    f196: Nat = 0
    f197: Nat = 0
    f198: Nat = 0
    f199: Nat = 0
    f200: Nat = 0
    f201: Nat = 0
    f202: Nat = 0
    f203: Nat = 0
    f204: Nat = 0
    f205: Nat = 0
    f206: Nat = 0
    f207: Nat = 0
    f208: Nat = 0
    f209: Nat = 0
    f210: Nat = 0
    f211: Nat = 0
    f212: Nat = 0
    f213: Nat = 0
    f214: Nat = 0
    f215: Nat = 0
    f216: Nat = 0
    f217: Nat = 0
    f218: Nat = 0
    f219: Nat = 0
    f220: Nat = 0
    f221: Nat = 0
    f222: Nat = 0
    f223: Nat = 0
    f224: Nat = 0
    f225: Nat = 0
    f226: Nat = 0
    f227: Nat = 0
    f228: Nat = 0
    f229: Nat = 0
    f230: Nat = 0
    f231: Nat = 0
    f232: Nat = 0
    f233: Nat = 0
    f234: Nat = 0
    f235: Nat = 0
    f236: Nat = 0
    f237: Nat = 0
    f238: Nat = 0
    f239: Nat = 0
    f240: Nat = 0
    f241: Nat = 0
    f242: Nat = 0
    f243: Nat = 0
    f244: Nat = 0
    f245: Nat = 0
    f246: Nat = 0
    f247: Nat = 0
    f248: Nat = 0
    f249: Nat = 0
    f250: Nat = 0
    f251: Nat = 0
    f252: Nat = 0
    f253: Nat = 0
    f254: Nat = 0
    f255: Nat = 0
    f256: Nat = 0
    f257: Nat = 0
    f258: Nat = 0
    f259: Nat = 0
    f260: Nat = 0
    f261: Nat = 0
    f262: Nat = 0
    f263: Nat = 0
    f264: Nat = 0
    f265: Nat = 0
    f266: Nat = 0
    f267: Nat = 0
    f268: Nat = 0
    f269: Nat = 0
    f270: Nat = 0
    f271: Nat = 0
    f272: Nat = 0
    f273: Nat = 0
    f274: Nat = 0
    f275: Nat = 0
    f276: Nat = 0
    f277: Nat = 0
    f278: Nat = 0
    f279: Nat = 0
    f280: Nat = 0
    f281: Nat = 0
    f282: Nat = 0
    f283: Nat = 0
    f284: Nat = 0
    f285: Nat = 0
    f286: Nat = 0
    f287: Nat = 0
    f288: Nat = 0
    f289: Nat = 0
    f290: Nat = 0
    f291: Nat = 0
    f292: Nat = 0
    f293: Nat = 0
    f294: Nat = 0
    f295: Nat = 0
    f296: Nat = 0
    f297: Nat = 0
    f298: Nat = 0
    f299: Nat = 0
  handlers:
    start(q, n): emit pl.send(q, K0(n))
    pl.deliver(q, K0(n)): |
      f0 := n
      emit done(n)
      emit pl.send(q, K1(n))
    pl.deliver(q, K1(n)): |
      if n > f1:
        f1 := n
        emit pl.send(q, K2(n))
    pl.deliver(q, K2(n)): |
      if n > f2:
        f2 := n
        emit pl.send(q, K3(n))
    pl.deliver(q, K3(n)): |
      if n > f3:
        f3 := n
        emit pl.send(q, K4(n))
    pl.deliver(q, K4(n)): |
      if n > f4:
        f4 := n
        emit pl.send(q, K5(n))
    pl.deliver(q, K5(n)): |
      if n > f5:
        f5 := n
        emit pl.send(q, K6(n))
    pl.deliver(q, K6(n)): |
      if n > f6:
        f6 := n
        emit pl.send(q, K7(n))
    pl.deliver(q, K7(n)): |
      if n > f7:
        f7 := n
        emit pl.send(q, K8(n))
    pl.deliver(q, K8(n)): |
      if n > f8:
        f8 := n
        emit pl.send(q, K9(n))
    pl.deliver(q, K9(n)): |
      if n > f9:
        f9 := n
        emit pl.send(q, K10(n))
    pl.deliver(q, K10(n)): |
      if n > f10:
        f10 := n
        emit pl.send(q, K11(n))
    pl.deliver(q, K11(n)): |
      if n > f11:
        f11 := n
        emit pl.send(q, K12(n))
    pl.deliver(q, K12(n)): |
      if n > f12:
        f12 := n
        emit pl.send(q, K13(n))
    pl.deliver(q, K13(n)): |
      if n > f13:
        f13 := n
        emit pl.send(q, K14(n))
    pl.deliver(q, K14(n)): |
      if n > f14:
        f14 := n
        emit pl.send(q, K15(n))
    pl.deliver(q, K15(n)): |
      if n > f15:
        f15 := n
        emit pl.send(q, K16(n))
    pl.deliver(q, K16(n)): |
      if n > f16:
        f16 := n
        emit pl.send(q, K17(n))
    pl.deliver(q, K17(n)): |
      if n > f17:
        f17 := n
        emit pl.send(q, K18(n))
    pl.deliver(q, K18(n)): |
      if n > f18:
        f18 := n
        emit pl.send(q, K19(n))
    pl.deliver(q, K19(n)): |
      if n > f19:
        f19 := n
        emit pl.send(q, K20(n))
    pl.deliver(q, K20(n)): |
      if n > f20:
        f20 := n
        emit pl.send(q, K21(n))
    pl.deliver(q, K21(n)): |
      if n > f21:
        f21 := n
        emit pl.send(q, K22(n))
    pl.deliver(q, K22(n)): |
      if n > f22:
        f22 := n
        emit pl.send(q, K23(n))
    pl.deliver(q, K23(n)): |
      if n > f23:
        f23 := n
        emit pl.send(q, K24(n))
    pl.deliver(q, K24(n)): |
      if n > f24:
        f24 := n
        emit pl.send(q, K25(n))
    pl.deliver(q, K25(n)): |
      if n > f25:
        f25 := n
        emit pl.send(q, K26(n))
    pl.deliver(q, K26(n)): |
      if n > f26:
        f26 := n
        emit pl.send(q, K27(n))
    pl.deliver(q, K27(n)): |
      if n > f27:
        f27 := n
        emit pl.send(q, K28(n))
    pl.deliver(q, K28(n)): |
      if n > f28:
        f28 := n
        emit pl.send(q, K29(n))
    pl.deliver(q, K29(n)): |
      if n > f29:
        f29 := n
        emit pl.send(q, K30(n))
    pl.deliver(q, K30(n)): |
      if n > f30:
        f30 := n
        emit pl.send(q, K31(n))
    pl.deliver(q, K31(n)): |
      if n > f31:
        f31 := n
        emit pl.send(q, K32(n))
    pl.deliver(q, K32(n)): |
      if n > f32:
        f32 := n
        emit pl.send(q, K33(n))
    pl.deliver(q, K33(n)): |
      if n > f33:
        f33 := n
        emit pl.send(q, K34(n))
    pl.deliver(q, K34(n)): |
      if n > f34:
        f34 := n
        emit pl.send(q, K35(n))
    pl.deliver(q, K35(n)): |
      if n > f35:
        f35 := n
        emit pl.send(q, K36(n))
    pl.deliver(q, K36(n)): |
      if n > f36:
        f36 := n
        emit pl.send(q, K37(n))
    pl.deliver(q, K37(n)): |
      if n > f37:
        f37 := n
        emit pl.send(q, K38(n))
    pl.deliver(q, K38(n)): |
      if n > f38:
        f38 := n
        emit pl.send(q, K39(n))
    pl.deliver(q, K39(n)): |
      if n > f39:
        f39 := n
        emit pl.send(q, K40(n))
    pl.deliver(q, K40(n)): |
      if n > f40:
        f40 := n
        emit pl.send(q, K41(n))
    pl.deliver(q, K41(n)): |
      if n > f41:
        f41 := n
        emit pl.send(q, K42(n))
    pl.deliver(q, K42(n)): |
      if n > f42:
        f42 := n
        emit pl.send(q, K43(n))
    pl.deliver(q, K43(n)): |
      if n > f43:
        f43 := n
        emit pl.send(q, K44(n))
    pl.deliver(q, K44(n)): |
      if n > f44:
        f44 := n
        emit pl.send(q, K45(n))
    pl.deliver(q, K45(n)): |
      if n > f45:
        f45 := n
        emit pl.send(q, K46(n))
    pl.deliver(q, K46(n)): |
      if n > f46:
        f46 := n
        emit pl.send(q, K47(n))
    pl.deliver(q, K47(n)): |
      if n > f47:
        f47 := n
        emit pl.send(q, K48(n))
    pl.deliver(q, K48(n)): |
      if n > f48:
        f48 := n
        emit pl.send(q, K49(n))
    pl.deliver(q, K49(n)): |
      if n > f49:
        f49 := n
        emit pl.send(q, K50(n))
    pl.deliver(q, K50(n)): |
      if n > f50:
        f50 := n
        emit pl.send(q, K51(n))
    pl.deliver(q, K51(n)): |
      if n > f51:
        f51 := n
        emit pl.send(q, K52(n))
    pl.deliver(q, K52(n)): |
      if n > f52:
        f52 := n
        emit pl.send(q, K53(n))
    pl.deliver(q, K53(n)): |
      if n > f53:
        f53 := n
        emit pl.send(q, K54(n))
    pl.deliver(q, K54(n)): |
      if n > f54:
        f54 := n
        emit pl.send(q, K55(n))
    pl.deliver(q, K55(n)): |
      if n > f55:
        f55 := n
        emit pl.send(q, K56(n))
    pl.deliver(q, K56(n)): |
      if n > f56:
        f56 := n
        emit pl.send(q, K57(n))
    pl.deliver(q, K57(n)): |
      if n > f57:
        f57 := n
        emit pl.send(q, K58(n))
    pl.deliver(q, K58(n)): |
      if n > f58:
        f58 := n
        emit pl.send(q, K59(n))
    pl.deliver(q, K59(n)): |
      if n > f59:
        f59 := n
        emit pl.send(q, K60(n))
    pl.deliver(q, K60(n)): |
      if n > f60:
        f60 := n
        emit pl.send(q, K61(n))
    pl.deliver(q, K61(n)): |
      if n > f61:
        f61 := n
        emit pl.send(q, K62(n))
    pl.deliver(q, K62(n)): |
      if n > f62:
        f62 := n
        emit pl.send(q, K63(n))
    pl.deliver(q, K63(n)): |
      if n > f63:
        f63 := n
        emit pl.send(q, K64(n))
    pl.deliver(q, K64(n)): |
      if n > f64:
        f64 := n
        emit pl.send(q, K65(n))
    pl.deliver(q, K65(n)): |
      if n > f65:
        f65 := n
        emit pl.send(q, K66(n))
    pl.deliver(q, K66(n)): |
      if n > f66:
        f66 := n
        emit pl.send(q, K67(n))
    pl.deliver(q, K67(n)): |
      if n > f67:
        f67 := n
        emit pl.send(q, K68(n))
    pl.deliver(q, K68(n)): |
      if n > f68:
        f68 := n
        emit pl.send(q, K69(n))
    pl.deliver(q, K69(n)): |
      if n > f69:
        f69 := n
        emit pl.send(q, K70(n))
    pl.deliver(q, K70(n)): |
      if n > f70:
        f70 := n
        emit pl.send(q, K71(n))
    pl.deliver(q, K71(n)): |
      if n > f71:
        f71 := n
        emit pl.send(q, K72(n))
    pl.deliver(q, K72(n)): |
      if n > f72:
        f72 := n
        emit pl.send(q, K73(n))
    pl.deliver(q, K73(n)): |
      if n > f73:
        f73 := n
        emit pl.send(q, K74(n))
    pl.deliver(q, K74(n)): |
      if n > f74:
        f74 := n
        emit pl.send(q, K75(n))
    pl.deliver(q, K75(n)): |
      if n > f75:
        f75 := n
        emit pl.send(q, K76(n))
    pl.deliver(q, K76(n)): |
      if n > f76:
        f76 := n
        emit pl.send(q, K77(n))
    pl.deliver(q, K77(n)): |
      if n > f77:
        f77 := n
        emit pl.send(q, K78(n))
    pl.deliver(q, K78(n)): |
      if n > f78:
        f78 := n
        emit pl.send(q, K79(n))
    pl.deliver(q, K79(n)): |
      if n > f79:
        f79 := n
        emit pl.send(q, K80(n))
    pl.deliver(q, K80(n)): |
      if n > f80:
        f80 := n
        emit pl.send(q, K81(n))
    pl.deliver(q, K81(n)): |
      if n > f81:
        f81 := n
        emit pl.send(q, K82(n))
    pl.deliver(q, K82(n)): |
      if n > f82:
        f82 := n
        emit pl.send(q, K83(n))
    pl.deliver(q, K83(n)): |
      if n > f83:
        f83 := n
        emit pl.send(q, K84(n))
    pl.deliver(q, K84(n)): |
      if n > f84:
        f84 := n
        emit pl.send(q, K85(n))
    pl.deliver(q, K85(n)): |
      if n > f85:
        f85 := n
        emit pl.send(q, K86(n))
    pl.deliver(q, K86(n)): |
      if n > f86:
        f86 := n
        emit pl.send(q, K87(n))
    pl.deliver(q, K87(n)): |
      if n > f87:
        f87 := n
        emit pl.send(q, K88(n))
    pl.deliver(q, K88(n)): |
      if n > f88:
        f88 := n
        emit pl.send(q, K89(n))
    pl.deliver(q, K89(n)): |
      if n > f89:
        f89 := n
        emit pl.send(q, K90(n))
    pl.deliver(q, K90(n)): |
      if n > f90:
        f90 := n
        emit pl.send(q, K91(n))
    pl.deliver(q, K91(n)): |
      if n > f91:
        f91 := n
        emit pl.send(q, K92(n))
    pl.deliver(q, K92(n)): |
      if n > f92:
        f92 := n
        emit pl.send(q, K93(n))
    pl.deliver(q, K93(n)): |
      if n > f93:
        f93 := n
        emit pl.send(q, K94(n))
    pl.deliver(q, K94(n)): |
      if n > f94:
        f94 := n
        emit pl.send(q, K95(n))
    pl.deliver(q, K95(n)): |
      if n > f95:
        f95 := n
        emit pl.send(q, K96(n))
    pl.deliver(q, K96(n)): |
      if n > f96:
        f96 := n
        emit pl.send(q, K97(n))
    pl.deliver(q, K97(n)): |
      if n > f97:
        f97 := n
        emit pl.send(q, K98(n))
    pl.deliver(q, K98(n)): |
      if n > f98:
        f98 := n
        emit pl.send(q, K99(n))
    pl.deliver(q, K99(n)): |
      if n > f99:
        f99 := n
        emit pl.send(q, K100(n))
    pl.deliver(q, K100(n)): |
      if n > f100:
        f100 := n
        emit pl.send(q, K101(n))
    pl.deliver(q, K101(n)): |
      if n > f101:
        f101 := n
        emit pl.send(q, K102(n))
    pl.deliver(q, K102(n)): |
      if n > f102:
        f102 := n
        emit pl.send(q, K103(n))
    pl.deliver(q, K103(n)): |
      if n > f103:
        f103 := n
        emit pl.send(q, K104(n))
    pl.deliver(q, K104(n)): |
      if n > f104:
        f104 := n
        emit pl.send(q, K105(n))
    pl.deliver(q, K105(n)): |
      if n > f105:
        f105 := n
        emit pl.send(q, K106(n))
    pl.deliver(q, K106(n)): |
      if n > f106:
        f106 := n
        emit pl.send(q, K107(n))
    pl.deliver(q, K107(n)): |
      if n > f107:
        f107 := n
        emit pl.send(q, K108(n))
    pl.deliver(q, K108(n)): |
      if n > f108:
        f108 := n
        emit pl.send(q, K109(n))
    pl.deliver(q, K109(n)): |
      if n > f109:
        f109 := n
        emit pl.send(q, K110(n))
    pl.deliver(q, K110(n)): |
      if n > f110:
        f110 := n
        emit pl.send(q, K111(n))
    pl.deliver(q, K111(n)): |
      if n > f111:
        f111 := n
        emit pl.send(q, K112(n))
    pl.deliver(q, K112(n)): |
      if n > f112:
        f112 := n
        emit pl.send(q, K113(n))
    pl.deliver(q, K113(n)): |
      if n > f113:
        f113 := n
        emit pl.send(q, K114(n))
    pl.deliver(q, K114(n)): |
      if n > f114:
        f114 := n
        emit pl.send(q, K115(n))
    pl.deliver(q, K115(n)): |
      if n > f115:
        f115 := n
        emit pl.send(q, K116(n))
    pl.deliver(q, K116(n)): |
      if n > f116:
        f116 := n
        emit pl.send(q, K117(n))
    pl.deliver(q, K117(n)): |
      if n > f117:
        f117 := n
        emit pl.send(q, K118(n))
    pl.deliver(q, K118(n)): |
      if n > f118:
        f118 := n
        emit pl.send(q, K119(n))
    pl.deliver(q, K119(n)): |
      if n > f119:
        f119 := n
        emit pl.send(q, K120(n))
    pl.deliver(q, K120(n)): |
      if n > f120:
        f120 := n
        emit pl.send(q, K121(n))
    pl.deliver(q, K121(n)): |
      if n > f121:
        f121 := n
        emit pl.send(q, K122(n))
    pl.deliver(q, K122(n)): |
      if n > f122:
        f122 := n
        emit pl.send(q, K123(n))
    pl.deliver(q, K123(n)): |
      if n > f123:
        f123 := n
        emit pl.send(q, K124(n))
    pl.deliver(q, K124(n)): |
      if n > f124:
        f124 := n
        emit pl.send(q, K125(n))
    pl.deliver(q, K125(n)): |
      if n > f125:
        f125 := n
        emit pl.send(q, K126(n))
    pl.deliver(q, K126(n)): |
      if n > f126:
        f126 := n
        emit pl.send(q, K127(n))
    pl.deliver(q, K127(n)): |
      if n > f127:
        f127 := n
        emit pl.send(q, K128(n))
    pl.deliver(q, K128(n)): |
      if n > f128:
        f128 := n
        emit pl.send(q, K129(n))
    pl.deliver(q, K129(n)): |
      if n > f129:
        f129 := n
        emit pl.send(q, K130(n))
    pl.deliver(q, K130(n)): |
      if n > f130:
        f130 := n
        emit pl.send(q, K131(n))
    pl.deliver(q, K131(n)): |
      if n > f131:
        f131 := n
        emit pl.send(q, K132(n))
    pl.deliver(q, K132(n)): |
      if n > f132:
        f132 := n
        emit pl.send(q, K133(n))
    pl.deliver(q, K133(n)): |
      if n > f133:
        f133 := n
        emit pl.send(q, K134(n))
    pl.deliver(q, K134(n)): |
      if n > f134:
        f134 := n
        emit pl.send(q, K135(n))
    pl.deliver(q, K135(n)): |
      if n > f135:
        f135 := n
        emit pl.send(q, K136(n))
    pl.deliver(q, K136(n)): |
      if n > f136:
        f136 := n
        emit pl.send(q, K137(n))
    pl.deliver(q, K137(n)): |
      if n > f137:
        f137 := n
        emit pl.send(q, K138(n))
    pl.deliver(q, K138(n)): |
      if n > f138:
        f138 := n
        emit pl.send(q, K139(n))
    pl.deliver(q, K139(n)): |
      if n > f139:
        f139 := n
        emit pl.send(q, K140(n))
    pl.deliver(q, K140(n)): |
      if n > f140:
        f140 := n
        emit pl.send(q, K141(n))
    pl.deliver(q, K141(n)): |
      if n > f141:
        f141 := n
        emit pl.send(q, K142(n))
    pl.deliver(q, K142(n)): |
      if n > f142:
        f142 := n
        emit pl.send(q, K143(n))
    pl.deliver(q, K143(n)): |
      if n > f143:
        f143 := n
        emit pl.send(q, K144(n))
    pl.deliver(q, K144(n)): |
      if n > f144:
        f144 := n
        emit pl.send(q, K145(n))
    pl.deliver(q, K145(n)): |
      if n > f145:
        f145 := n
        emit pl.send(q, K146(n))
    pl.deliver(q, K146(n)): |
      if n > f146:
        f146 := n
        emit pl.send(q, K147(n))
    pl.deliver(q, K147(n)): |
      if n > f147:
        f147 := n
        emit pl.send(q, K148(n))
    pl.deliver(q, K148(n)): |
      if n > f148:
        f148 := n
        emit pl.send(q, K149(n))
    pl.deliver(q, K149(n)): |
      if n > f149:
        f149 := n
        emit pl.send(q, K150(n))
    pl.deliver(q, K150(n)): |
      if n > f150:
        f150 := n
        emit pl.send(q, K151(n))
    pl.deliver(q, K151(n)): |
      if n > f151:
        f151 := n
        emit pl.send(q, K152(n))
    pl.deliver(q, K152(n)): |
      if n > f152:
        f152 := n
        emit pl.send(q, K153(n))
    pl.deliver(q, K153(n)): |
      if n > f153:
        f153 := n
        emit pl.send(q, K154(n))
    pl.deliver(q, K154(n)): |
      if n > f154:
        f154 := n
        emit pl.send(q, K155(n))
    pl.deliver(q, K155(n)): |
      if n > f155:
        f155 := n
        emit pl.send(q, K156(n))
    pl.deliver(q, K156(n)): |
      if n > f156:
        f156 := n
        emit pl.send(q, K157(n))
    pl.deliver(q, K157(n)): |
      if n > f157:
        f157 := n
        emit pl.send(q, K158(n))
    pl.deliver(q, K158(n)): |
      if n > f158:
        f158 := n
        emit pl.send(q, K159(n))
    pl.deliver(q, K159(n)): |
      if n > f159:
        f159 := n
        emit pl.send(q, K160(n))
    pl.deliver(q, K160(n)): |
      if n > f160:
        f160 := n
        emit pl.send(q, K161(n))
    pl.deliver(q, K161(n)): |
      if n > f161:
        f161 := n
        emit pl.send(q, K162(n))
    pl.deliver(q, K162(n)): |
      if n > f162:
        f162 := n
        emit pl.send(q, K163(n))
    pl.deliver(q, K163(n)): |
      if n > f163:
        f163 := n
        emit pl.send(q, K164(n))
    pl.deliver(q, K164(n)): |
      if n > f164:
        f164 := n
        emit pl.send(q, K165(n))
    pl.deliver(q, K165(n)): |
      if n > f165:
        f165 := n
        emit pl.send(q, K166(n))
    pl.deliver(q, K166(n)): |
      if n > f166:
        f166 := n
        emit pl.send(q, K167(n))
    pl.deliver(q, K167(n)): |
      if n > f167:
        f167 := n
        emit pl.send(q, K168(n))
    pl.deliver(q, K168(n)): |
      if n > f168:
        f168 := n
        emit pl.send(q, K169(n))
    pl.deliver(q, K169(n)): |
      if n > f169:
        f169 := n
        emit pl.send(q, K170(n))
    pl.deliver(q, K170(n)): |
      if n > f170:
        f170 := n
        emit pl.send(q, K171(n))
    pl.deliver(q, K171(n)): |
      if n > f171:
        f171 := n
        emit pl.send(q, K172(n))
    pl.deliver(q, K172(n)): |
      if n > f172:
        f172 := n
        emit pl.send(q, K173(n))
    pl.deliver(q, K173(n)): |
      if n > f173:
        f173 := n
        emit pl.send(q, K174(n))
    pl.deliver(q, K174(n)): |
      if n > f174:
        f174 := n
        emit pl.send(q, K175(n))
    pl.deliver(q, K175(n)): |
      if n > f175:
        f175 := n
        emit pl.send(q, K176(n))
    pl.deliver(q, K176(n)): |
      if n > f176:
        f176 := n
        emit pl.send(q, K177(n))
    pl.deliver(q, K177(n)): |
      if n > f177:
        f177 := n
        emit pl.send(q, K178(n))
    pl.deliver(q, K178(n)): |
      if n > f178:
        f178 := n
        emit pl.send(q, K179(n))
    pl.deliver(q, K179(n)): |
      if n > f179:
        f179 := n
        emit pl.send(q, K180(n))
    pl.deliver(q, K180(n)): |
      if n > f180:
        f180 := n
        emit pl.send(q, K181(n))
    pl.deliver(q, K181(n)): |
      if n > f181:
        f181 := n
        emit pl.send(q, K182(n))
    pl.deliver(q, K182(n)): |
      if n > f182:
        f182 := n
        emit pl.send(q, K183(n))
    pl.deliver(q, K183(n)): |
      if n > f183:
        f183 := n
        emit pl.send(q, K184(n))
    pl.deliver(q, K184(n)): |
      if n > f184:
        f184 := n
        emit pl.send(q, K185(n))
    pl.deliver(q, K185(n)): |
      if n > f185:
        f185 := n
        emit pl.send(q, K186(n))
    pl.deliver(q, K186(n)): |
      if n > f186:
        f186 := n
        emit pl.send(q, K187(n))
    pl.deliver(q, K187(n)): |
      if n > f187:
        f187 := n
        emit pl.send(q, K188(n))
    pl.deliver(q, K188(n)): |
      if n > f188:
        f188 := n
        emit pl.send(q, K189(n))
    pl.deliver(q, K189(n)): |
      if n > f189:
        f189 := n
        emit pl.send(q, K190(n))
    pl.deliver(q, K190(n)): |
      if n > f190:
        f190 := n
        emit pl.send(q, K191(n))
    pl.deliver(q, K191(n)): |
      if n > f191:
        f191 := n
        emit pl.send(q, K192(n))
    pl.deliver(q, K192(n)): |
      if n > f192:
        f192 := n
        emit pl.send(q, K193(n))
    pl.deliver(q, K193(n)): |
      if n > f193:
        f193 := n
        emit pl.send(q, K194(n))
    pl.deliver(q, K194(n)): |
      if n > f194:
        f194 := n
        emit pl.send(q, K195(n))
    pl.deliver(q, K195(n)): |
      if n > f195:
        f195 := n
        emit pl.send(q, K196(n))
    pl.deliver(q, K196(n)): |
      if n > f196:
        f196 := n
        emit pl.send(q, K197(n))
    pl.deliver(q, K197(n)): |
      if n > f197:
        f197 := n
        emit pl.send(q, K198(n))
    pl.deliver(q, K198(n)): |
      if n > f198:
        f198 := n
        emit pl.send(q, K199(n))
    pl.deliver(q, K199(n)): |
      if n > f199:
        f199 := n
        emit pl.send(q, K200(n))
    pl.deliver(q, K200(n)): |
      if n > f200:
        f200 := n
        emit pl.send(q, K201(n))
    pl.deliver(q, K201(n)): |
      if n > f201:
        f201 := n
        emit pl.send(q, K202(n))
    pl.deliver(q, K202(n)): |
      if n > f202:
        f202 := n
        emit pl.send(q, K203(n))
    pl.deliver(q, K203(n)): |
      if n > f203:
        f203 := n
        emit pl.send(q, K204(n))
    pl.deliver(q, K204(n)): |
      if n > f204:
        f204 := n
        emit pl.send(q, K205(n))
    pl.deliver(q, K205(n)): |
      if n > f205:
        f205 := n
        emit pl.send(q, K206(n))
    pl.deliver(q, K206(n)): |
      if n > f206:
        f206 := n
        emit pl.send(q, K207(n))
    pl.deliver(q, K207(n)): |
      if n > f207:
        f207 := n
        emit pl.send(q, K208(n))
    pl.deliver(q, K208(n)): |
      if n > f208:
        f208 := n
        emit pl.send(q, K209(n))
    pl.deliver(q, K209(n)): |
      if n > f209:
        f209 := n
        emit pl.send(q, K210(n))
    pl.deliver(q, K210(n)): |
      if n > f210:
        f210 := n
        emit pl.send(q, K211(n))
    pl.deliver(q, K211(n)): |
      if n > f211:
        f211 := n
        emit pl.send(q, K212(n))
    pl.deliver(q, K212(n)): |
      if n > f212:
        f212 := n
        emit pl.send(q, K213(n))
    pl.deliver(q, K213(n)): |
      if n > f213:
        f213 := n
        emit pl.send(q, K214(n))
    pl.deliver(q, K214(n)): |
      if n > f214:
        f214 := n
        emit pl.send(q, K215(n))
    pl.deliver(q, K215(n)): |
      if n > f215:
        f215 := n
        emit pl.send(q, K216(n))
    pl.deliver(q, K216(n)): |
      if n > f216:
        f216 := n
        emit pl.send(q, K217(n))
    pl.deliver(q, K217(n)): |
      if n > f217:
        f217 := n
        emit pl.send(q, K218(n))
    pl.deliver(q, K218(n)): |
      if n > f218:
        f218 := n
        emit pl.send(q, K219(n))
    pl.deliver(q, K219(n)): |
      if n > f219:
        f219 := n
        emit pl.send(q, K220(n))
    pl.deliver(q, K220(n)): |
      if n > f220:
        f220 := n
        emit pl.send(q, K221(n))
    pl.deliver(q, K221(n)): |
      if n > f221:
        f221 := n
        emit pl.send(q, K222(n))
    pl.deliver(q, K222(n)): |
      if n > f222:
        f222 := n
        emit pl.send(q, K223(n))
    pl.deliver(q, K223(n)): |
      if n > f223:
        f223 := n
        emit pl.send(q, K224(n))
    pl.deliver(q, K224(n)): |
      if n > f224:
        f224 := n
        emit pl.send(q, K225(n))
    pl.deliver(q, K225(n)): |
      if n > f225:
        f225 := n
        emit pl.send(q, K226(n))
    pl.deliver(q, K226(n)): |
      if n > f226:
        f226 := n
        emit pl.send(q, K227(n))
    pl.deliver(q, K227(n)): |
      if n > f227:
        f227 := n
        emit pl.send(q, K228(n))
    pl.deliver(q, K228(n)): |
      if n > f228:
        f228 := n
        emit pl.send(q, K229(n))
    pl.deliver(q, K229(n)): |
      if n > f229:
        f229 := n
        emit pl.send(q, K230(n))
    pl.deliver(q, K230(n)): |
      if n > f230:
        f230 := n
        emit pl.send(q, K231(n))
    pl.deliver(q, K231(n)): |
      if n > f231:
        f231 := n
        emit pl.send(q, K232(n))
    pl.deliver(q, K232(n)): |
      if n > f232:
        f232 := n
        emit pl.send(q, K233(n))
    pl.deliver(q, K233(n)): |
      if n > f233:
        f233 := n
        emit pl.send(q, K234(n))
    pl.deliver(q, K234(n)): |
      if n > f234:
        f234 := n
        emit pl.send(q, K235(n))
    pl.deliver(q, K235(n)): |
      if n > f235:
        f235 := n
        emit pl.send(q, K236(n))
    pl.deliver(q, K236(n)): |
      if n > f236:
        f236 := n
        emit pl.send(q, K237(n))
    pl.deliver(q, K237(n)): |
      if n > f237:
        f237 := n
        emit pl.send(q, K238(n))
    pl.deliver(q, K238(n)): |
      if n > f238:
        f238 := n
        emit pl.send(q, K239(n))
    pl.deliver(q, K239(n)): |
      if n > f239:
        f239 := n
        emit pl.send(q, K240(n))
    pl.deliver(q, K240(n)): |
      if n > f240:
        f240 := n
        emit pl.send(q, K241(n))
    pl.deliver(q, K241(n)): |
      if n > f241:
        f241 := n
        emit pl.send(q, K242(n))
    pl.deliver(q, K242(n)): |
      if n > f242:
        f242 := n
        emit pl.send(q, K243(n))
    pl.deliver(q, K243(n)): |
      if n > f243:
        f243 := n
        emit pl.send(q, K244(n))
    pl.deliver(q, K244(n)): |
      if n > f244:
        f244 := n
        emit pl.send(q, K245(n))
    pl.deliver(q, K245(n)): |
      if n > f245:
        f245 := n
        emit pl.send(q, K246(n))
    pl.deliver(q, K246(n)): |
      if n > f246:
        f246 := n
        emit pl.send(q, K247(n))
    pl.deliver(q, K247(n)): |
      if n > f247:
        f247 := n
        emit pl.send(q, K248(n))
    pl.deliver(q, K248(n)): |
      if n > f248:
        f248 := n
        emit pl.send(q, K249(n))
    pl.deliver(q, K249(n)): |
      if n > f249:
        f249 := n
        emit pl.send(q, K250(n))
    pl.deliver(q, K250(n)): |
      if n > f250:
        f250 := n
        emit pl.send(q, K251(n))
    pl.deliver(q, K251(n)): |
      if n > f251:
        f251 := n
        emit pl.send(q, K252(n))
    pl.deliver(q, K252(n)): |
      if n > f252:
        f252 := n
        emit pl.send(q, K253(n))
    pl.deliver(q, K253(n)): |
      if n > f253:
        f253 := n
        emit pl.send(q, K254(n))
    pl.deliver(q, K254(n)): |
      if n > f254:
        f254 := n
        emit pl.send(q, K255(n))
    pl.deliver(q, K255(n)): |
      if n > f255:
        f255 := n
        emit pl.send(q, K256(n))
    pl.deliver(q, K256(n)): |
      if n > f256:
        f256 := n
        emit pl.send(q, K257(n))
    pl.deliver(q, K257(n)): |
      if n > f257:
        f257 := n
        emit pl.send(q, K258(n))
    pl.deliver(q, K258(n)): |
      if n > f258:
        f258 := n
        emit pl.send(q, K259(n))
    pl.deliver(q, K259(n)): |
      if n > f259:
        f259 := n
        emit pl.send(q, K260(n))
    pl.deliver(q, K260(n)): |
      if n > f260:
        f260 := n
        emit pl.send(q, K261(n))
    pl.deliver(q, K261(n)): |
      if n > f261:
        f261 := n
        emit pl.send(q, K262(n))
    pl.deliver(q, K262(n)): |
      if n > f262:
        f262 := n
        emit pl.send(q, K263(n))
    pl.deliver(q, K263(n)): |
      if n > f263:
        f263 := n
        emit pl.send(q, K264(n))
    pl.deliver(q, K264(n)): |
      if n > f264:
        f264 := n
        emit pl.send(q, K265(n))
    pl.deliver(q, K265(n)): |
      if n > f265:
        f265 := n
        emit pl.send(q, K266(n))
    pl.deliver(q, K266(n)): |
      if n > f266:
        f266 := n
        emit pl.send(q, K267(n))
    pl.deliver(q, K267(n)): |
      if n > f267:
        f267 := n
        emit pl.send(q, K268(n))
    pl.deliver(q, K268(n)): |
      if n > f268:
        f268 := n
        emit pl.send(q, K269(n))
    pl.deliver(q, K269(n)): |
      if n > f269:
        f269 := n
        emit pl.send(q, K270(n))
    pl.deliver(q, K270(n)): |
      if n > f270:
        f270 := n
        emit pl.send(q, K271(n))
    pl.deliver(q, K271(n)): |
      if n > f271:
        f271 := n
        emit pl.send(q, K272(n))
    pl.deliver(q, K272(n)): |
      if n > f272:
        f272 := n
        emit pl.send(q, K273(n))
    pl.deliver(q, K273(n)): |
      if n > f273:
        f273 := n
        emit pl.send(q, K274(n))
    pl.deliver(q, K274(n)): |
      if n > f274:
        f274 := n
        emit pl.send(q, K275(n))
    pl.deliver(q, K275(n)): |
      if n > f275:
        f275 := n
        emit pl.send(q, K276(n))
    pl.deliver(q, K276(n)): |
      if n > f276:
        f276 := n
        emit pl.send(q, K277(n))
    pl.deliver(q, K277(n)): |
      if n > f277:
        f277 := n
        emit pl.send(q, K278(n))
    pl.deliver(q, K278(n)): |
      if n > f278:
        f278 := n
        emit pl.send(q, K279(n))
    pl.deliver(q, K279(n)): |
      if n > f279:
        f279 := n
        emit pl.send(q, K280(n))
    pl.deliver(q, K280(n)): |
      if n > f280:
        f280 := n
        emit pl.send(q, K281(n))
    pl.deliver(q, K281(n)): |
      if n > f281:
        f281 := n
        emit pl.send(q, K282(n))
    pl.deliver(q, K282(n)): |
      if n > f282:
        f282 := n
        emit pl.send(q, K283(n))
    pl.deliver(q, K283(n)): |
      if n > f283:
        f283 := n
        emit pl.send(q, K284(n))
    pl.deliver(q, K284(n)): |
      if n > f284:
        f284 := n
        emit pl.send(q, K285(n))
    pl.deliver(q, K285(n)): |
      if n > f285:
        f285 := n
        emit pl.send(q, K286(n))
    pl.deliver(q, K286(n)): |
      if n > f286:
        f286 := n
        emit pl.send(q, K287(n))
    pl.deliver(q, K287(n)): |
      if n > f287:
        f287 := n
        emit pl.send(q, K288(n))
    pl.deliver(q, K288(n)): |
      if n > f288:
        f288 := n
        emit pl.send(q, K289(n))
    pl.deliver(q, K289(n)): |
      if n > f289:
        f289 := n
        emit pl.send(q, K290(n))
    pl.deliver(q, K290(n)): |
      if n > f290:
        f290 := n
        emit pl.send(q, K291(n))
    pl.deliver(q, K291(n)): |
      if n > f291:
        f291 := n
        emit pl.send(q, K292(n))
    pl.deliver(q, K292(n)): |
      if n > f292:
        f292 := n
        emit pl.send(q, K293(n))
    pl.deliver(q, K293(n)): |
      if n > f293:
        f293 := n
        emit pl.send(q, K294(n))
    pl.deliver(q, K294(n)): |
      if n > f294:
        f294 := n
        emit pl.send(q, K295(n))
    pl.deliver(q, K295(n)): |
      if n > f295:
        f295 := n
        emit pl.send(q, K296(n))
    pl.deliver(q, K296(n)): |
      if n > f296:
        f296 := n
        emit pl.send(q, K297(n))
    pl.deliver(q, K297(n)): |
      if n > f297:
        f297 := n
        emit pl.send(q, K298(n))
    pl.deliver(q, K298(n)): |
      if n > f298:
        f298 := n
        emit pl.send(q, K299(n))
    pl.deliver(q, K299(n)): |
      if n > f299:
        f299 := n
